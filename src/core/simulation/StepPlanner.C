// SPDX-License-Identifier: GPL-3.0-or-later

#include "StepPlanner.H"

#include "compose.H"

namespace mri
{
namespace
{

//- Courant limit of the typical cell, beyond which the error of the time
//  scheme would exceed that of second-order transport
constexpr double typicalCo = 0.4;

//- Bounds the search for the next pulse
constexpr Index mostBlocksAhead = 256;

//- How far, in cells, a step may misplace spins in a flow that changes
constexpr double maxDisplacementError = 1e-4;

//- Where the flow jumps no step is smooth, and this one will do [s]
constexpr double shortestSmoothStep = 1e-8;

//- A Bloch step takes the velocity as constant. This bounds the phase that its
//  change would have added between two corners [rad].
constexpr double maxAccelerationPhase = 5e-4;

//- What a flow does over an interval
struct FlowTrend
{
    FlowMeasures bounds;

    //- How far it strays from a straight line in time, as a Courant rate
    double strayRate = 0;

    //- By how much its peak speed changes
    Vec3 speedChange;
};

FlowTrend examine(FlowCache& cache, double begin, double end)
{
    const Flow& flow = cache.flow();
    const auto at = [&](double fraction)
    { return flow.at(begin + fraction * (end - begin)); };
    FlowTrend trend;
    if (flow.constant())
    {
        trend.bounds = cache.measures(at(0));
        return trend;
    }

    // Just inside the ends, which may be knots
    const double margin = std::min(4 * timeTolerance / (end - begin), 0.25);
    const FlowBlend first = at(margin);
    const FlowBlend last = at(1 - margin);
    Vec3 slowest = cache.measures(first).speed;
    for (const double fraction : {margin, 0.27, 0.5, 0.71, 1 - margin})
    {
        FlowBlend blend = at(fraction);
        const FlowMeasures measures = cache.measures(blend);
        trend.bounds.include(measures);
        slowest = cmptMin(slowest, measures.speed);

        const double along = (fraction - margin) / (1 - 2 * margin);
        for (int term = 0; term < maxFlowFields; ++term)
        {
            blend.weights[term] -=
                (1 - along) * first.weights[term] + along * last.weights[term];
        }
        trend.strayRate =
            std::max(trend.strayRate, cache.measures(blend).meanRate);
    }
    trend.speedChange = trend.bounds.speed - slowest;
    return trend;
}

} // namespace

StepPlanner::StepPlanner(
    const Sequence& sequence, const Numerics& numerics,
    const MeshMeasures& mesh, const Points& points, double stiffness)
    : sequence_(sequence),
      numerics_(numerics),
      limits_(makeStepLimits(numerics, mesh, points)),
      stiffness_(stiffness)
{
}

Step StepPlanner::spanAt(const Clock& clock) const
{
    const Block& block = sequence_[clock.block];
    Step span;
    span.block = clock.block;
    span.begin = clock.offset;
    span.end = *std::upper_bound(
        block.corners.begin(), block.corners.end(), clock.offset);
    span.end = limits_->endOfSpan(block, span);
    span.inPulse = block.pulse && span.middle() > block.pulse->delay
                   && span.middle() < block.pulse->end();
    return span;
}

double StepPlanner::transportRate(const FlowMeasures& flow) const
{
    const double worst =
        numerics_.stabilityMargin() * stiffness_ * flow.worstRate;
    const double typical = flow.meanRate / typicalCo;

    // Cells above the typical rate take local steps, if they may
    double rate = std::clamp(
                      typical * Numerics().maxCo,
                      std::ldexp(worst, -numerics_.halvings()), worst)
                  / numerics_.maxCo;
    if (!numerics_.smears())
    {
        rate = std::max(rate, typical);
    }
    return std::max(rate, 1 / numerics_.maxDeltaT);
}

double
StepPlanner::longestStep(const Step& span, const FlowMeasures& flow) const
{
    return 1
           / std::max(
               transportRate(flow),
               limits_->rate(sequence_[span.block], span, flow.speed));
}

Clock StepPlanner::endOfFreePrecession(const Clock& clock) const
{
    const Index last =
        std::min(clock.block + mostBlocksAhead, sequence_.size());
    for (Index block = clock.block; block < last; ++block)
    {
        const std::optional<Pulse>& pulse = sequence_[block].pulse;
        if (pulse
            && (block > clock.block
                || clock.offset < pulse->delay - timeTolerance))
        {
            return {block, pulse->delay};
        }
    }
    return {last, 0};
}

bool StepPlanner::passesCorners(
    const Step& span, const FlowMeasures& flow) const
{
    return limits_->mayPassCorners() && !span.inPulse && flow.worstRate > 0;
}

std::optional<double> StepPlanner::endOfTransport(
    const Clock& clock, double until, FlowCache& flow) const
{
    // Long steps are cut at the snapshots, so the result depends a little on
    // where those fall. That is borne only where the history is reused.
    const bool reusable =
        numerics_.history == HistoryPlay::reuse && flow.flow().period() > 0;
    if (!flow.flow().constant() && !reusable)
    {
        return {};
    }
    const double now = timeOf(clock);
    const Step span = spanAt(clock);
    const double stop = std::min(
        {timeOf(endOfFreePrecession(clock)), until,
         flow.flow().nextCorner(now)});
    if (stop - now < span.length() + 4 * timeTolerance)
    {
        return {};
    }
    const FlowMeasures measures = examine(flow, now, stop).bounds;
    if (!passesCorners(span, measures))
    {
        return {};
    }
    const double longest = 1 / transportRate(measures);
    if (flow.flow().constant())
    {
        return now + (stop - now) / pieces(stop - now, longest);
    }

    // Only short spans are joined, so that the signal stays that of a full
    // history
    constexpr double longestJoined = 6e-4;
    const double length =
        (stop - now) / pieces(stop - now, std::min(longest, longestJoined));
    return length > span.length() + 4 * timeTolerance
               ? std::optional(now + length)
               : std::nullopt;
}

Step StepPlanner::next(
    const Clock& clock, double until, FlowCache& flow, double longest) const
{
    Step span = spanAt(clock);
    const double blockStart = sequence_.startTime(clock.block);
    const double now = blockStart + span.begin;
    const double knot = flow.flow().nextKnot(now) - blockStart;
    const double stop =
        std::min(until, flow.flow().nextCorner(now)) - blockStart;
    if (stop < span.end - timeTolerance)
    {
        span.end = stop;
    }

    Step step = span;
    FlowMeasures bounds;
    double nSteps =
        pieces(span.length(), std::min(longest, flow.flow().longestStep()));
    for (;;)
    {
        const double dt = span.length() / nSteps;
        const FlowTrend trend = examine(flow, now, now + dt);
        bounds = trend.bounds;
        const double needed = pieces(span.length(), longestStep(span, bounds));
        const double accelerationPhase =
            isZero(trend.speedChange)
                ? 0
                : gammaProton
                      * dot(
                          sequence_[span.block].peakGradient(
                              span.begin, span.end),
                          trend.speedChange)
                      * dt * span.length() / 12;
        const bool smooth = trend.strayRate * dt <= maxDisplacementError
                            && accelerationPhase <= maxAccelerationPhase;
        if (needed <= nSteps && (smooth || dt < shortestSmoothStep))
        {
            step.end = nSteps == 1 ? span.end : span.begin + dt;
            break;
        }
        nSteps = needed > nSteps ? needed : 2 * nSteps;
    }

    step.endsAtKnot = step.end > knot - 2 * timeTolerance;
    if (step.inPulse)
    {
        step.nPulseSamples = static_cast<Index>(pieces(
            step.length(), limits_->pulseResolution(
                               sequence_[step.block], span, bounds.speed)));
    }
    return step;
}

double StepPlanner::count(const FlowMeasures& flow, bool constant) const
{
    double total = 0;
    for (Clock clock; clock.block < sequence_.size();)
    {
        const Step span = spanAt(clock);
        const Clock end = constant && passesCorners(span, flow)
                              ? endOfFreePrecession(clock)
                              : after(span);
        total += pieces(timeOf(end) - timeOf(clock), longestStep(span, flow));
        clock = end;
    }
    return total;
}

} // namespace mri
