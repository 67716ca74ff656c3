// SPDX-License-Identifier: GPL-3.0-or-later

#include "StepPlanner.H"

namespace mri
{
namespace
{

//- Courant limit of the typical cell, beyond which the error of the time
//  scheme would exceed that of second-order transport
constexpr double typicalCo = 0.4;

//- Bounds the search for the next pulse
constexpr Index mostBlocksAhead = 256;

//- Rotation and relaxation are split in a pulse, so a step may neither tip
//  spins far [rad] nor relax them much
constexpr double maxFlipPerStep = 0.5;
constexpr double maxRelaxationPerStep = 0.01;
constexpr double maxFlipTimesRelaxation = 1.2e-3;

//- In the laboratory frame spins stand still during a Bloch step. This bounds
//  the phase that they would have gained by moving [rad].
constexpr double maxMotionPhase = 0.02;

//- How far, in cells, a step may misplace spins in a flow that changes
constexpr double maxDisplacementError = 1e-4;

//- Where the flow jumps no step is smooth, and this one will do [s]
constexpr double shortestSmoothStep = 1e-8;

double pieces(double length, double longest)
{
    return std::max(1.0, std::ceil(length / longest - 1e-7));
}

//- Steps per second that keep to maxMotionPhase
double motionRate(const Block& block, const Step& span, const Vec3& speed)
{
    return std::sqrt(
        gammaProton * dot(block.peakGradient(span.begin, span.end), speed)
        / maxMotionPhase);
}

//- In so many times its resolution, a pulse can rise to its peak
constexpr double mostResolutionsPerStep = 25;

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

Step StepPlanner::spanAt(const Clock& clock) const
{
    const Block& block = sequence_[clock.block];
    Step span;
    span.block = clock.block;
    span.begin = clock.offset;
    span.end = *std::upper_bound(
        block.corners.begin(), block.corners.end(), clock.offset);
    if (numerics_.coupled() && block.readout)
    {
        const Index sample = block.readout->samplesUpTo(span.begin);
        const double time = block.readout->sampleTime(sample);
        if (sample < block.readout->nSamples && time < span.end - timeTolerance)
        {
            span.end = time;
        }
    }
    span.inPulse = block.pulse && span.middle() > block.pulse->delay
                   && span.middle() < block.pulse->end();
    return span;
}

double StepPlanner::precessionRate(
    const Block& block, const Step& span, const Vec3& speed) const
{
    const Vec3 reach = mesh_.reach + span.length() * speed;
    return gammaProton * dot(block.peakGradient(span.begin, span.end), reach)
           + points_.largestOmega;
}

double StepPlanner::nutationRate(const Pulse& pulse) const
{
    return gammaProton * std::abs(pulse.amplitude) * pulse.shape->peak()
           * points_.largestTransmit;
}

double StepPlanner::pulseResolution(
    const Block& block, const Step& span, const Vec3& speed) const
{
    const Pulse& pulse = *block.pulse;
    const double rate = std::hypot(
        precessionRate(block, span, speed) + twoPi * std::abs(pulse.frequency),
        nutationRate(pulse));
    return std::min(
        pulse.shape->resolution(), maxTurnPerSample / (rate + 1 / unlimited));
}

double StepPlanner::splitRate(const Step& span, const Vec3& speed) const
{
    const Block& block = sequence_[span.block];
    double rate = 0;
    if (numerics_.frame == Frame::laboratory && (span.inPulse || block.readout))
    {
        rate = motionRate(block, span, speed);
    }
    if (span.inPulse)
    {
        const Pulse& pulse = *block.pulse;
        const double flipRate = gammaProton * std::abs(pulse.amplitude)
                                * pulse.shape->meanMagnitude();
        rate = std::max(
            {rate, flipRate / maxFlipPerStep,
             std::sqrt(
                 flipRate * points_.fastestRelaxation / maxFlipTimesRelaxation),
             points_.fastestRelaxation / maxRelaxationPerStep,
             1
                 / ((maxPulseSamples - 1)
                    * pulseResolution(block, span, speed))});
    }
    return rate;
}

double StepPlanner::coupledRate(const Step& span, const Vec3& speed) const
{
    const Block& block = sequence_[span.block];
    const double shapeRate =
        span.inPulse ? 1 / block.pulse->shape->resolution() : 0;
    if (numerics_.controlsSteps())
    {
        // The error estimate cannot see what falls between the stages
        return shapeRate / mostResolutionsPerStep;
    }

    // Between pulses the carriers take up the gradient
    double turnRate = numerics_.frame == Frame::moving && !span.inPulse
                          ? points_.largestOmega
                          : precessionRate(block, span, speed);
    if (span.inPulse)
    {
        turnRate += nutationRate(*block.pulse)
                    + twoPi * std::abs(block.pulse->frequency);
    }
    return std::max(
        {shapeRate, motionRate(block, span, speed),
         (turnRate + points_.fastestRelaxation) / maxTurnOfRK2});
}

double StepPlanner::transportRate(const FlowMeasures& flow) const
{
    // Two stages are stable at degree 2 only with shorter steps
    const bool fragile = numerics_.timeScheme == TimeScheme::RK2
                         && numerics_.scheme == Scheme::dG
                         && numerics_.degree == 2;
    const double worst = (fragile ? 2 : 1) * stiffness_ * flow.worstRate;
    const double typical = flow.meanRate / typicalCo;

    // Cells above the typical rate take local steps, if they may
    double rate = std::clamp(
                      typical * Numerics().maxCo,
                      std::ldexp(worst, -numerics_.halvings()), worst)
                  / numerics_.maxCo;
    if (numerics_.scheme != Scheme::upwind)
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
               transportRate(flow), numerics_.coupled()
                                        ? coupledRate(span, flow.speed)
                                        : splitRate(span, flow.speed));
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
    return numerics_.frame == Frame::moving && !numerics_.coupled()
           && !span.inPulse && flow.worstRate > 0;
}

std::optional<double> StepPlanner::endOfTransport(
    const Clock& clock, double until, FlowCache& flow) const
{
    if (!flow.flow().constant())
    {
        return {};
    }
    const double now = timeOf(clock);
    const Step span = spanAt(clock);
    const FlowMeasures measures = flow.measures(flow.flow().at(now));
    if (!passesCorners(span, measures))
    {
        return {};
    }
    const double length =
        std::min(timeOf(endOfFreePrecession(clock)), until) - now;
    if (length < span.length() + 4 * timeTolerance)
    {
        return {};
    }
    return now + length / pieces(length, 1 / transportRate(measures));
}

Step StepPlanner::next(
    const Clock& clock, double until, FlowCache& flow, double longest) const
{
    Step span = spanAt(clock);
    const double blockStart = sequence_.startTime(clock.block);
    const double now = blockStart + span.begin;
    const double knot = flow.flow().nextKnot(now) - blockStart;
    const double stop = std::min(until - blockStart, knot);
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
            step.length(),
            pulseResolution(sequence_[step.block], span, bounds.speed)));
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

Clock StepPlanner::after(const Step& step) const
{
    return step.end < sequence_[step.block].duration
               ? Clock{step.block, step.end}
               : Clock{step.block + 1, 0};
}

} // namespace mri
