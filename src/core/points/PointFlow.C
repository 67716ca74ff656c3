// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointFlow.H"

namespace mri
{

static double segmentTimeOf(const Domain& domain)
{
    // At 100 m/s^2 a spin strays from a chord by under a micrometre in this
    // time. A flow that changes keeps to it, so that live and stored scans
    // agree.
    constexpr double usual = 2.5e-4;
    const FlowMeasures& flow = domain.survey.peak;
    if (!domain.flow.constant())
    {
        // A segment has the flow of its middle, unless that can tell its mean.
        // A kink within it must then misplace no spin by more than this [m].
        constexpr double misplaced = 2e-6;
        return domain.flow.meanOver(0, usual)
                   ? usual
                   : std::clamp(
                       std::sqrt(
                           8 * misplaced / (domain.survey.sharpestKink + 1)),
                       usual / 32, usual);
    }
    if (flow.meanRate == 0)
    {
        // Straight paths, which no flux takes out of their cells
        return domain.sequence.duration();
    }

    // From a quarter of a typical cell to two
    return std::min(
        std::clamp(usual, 0.25 / flow.meanRate, 2 / flow.meanRate),
        domain.sequence.duration());
}

PointFlow::PointFlow(History& history, Region& region, Tracer& tracer)
    : history_(history),
      region_(region),
      tracer_(tracer),
      fit_(region, {true, 2, 4}, history.domain().backend),
      snapshots_(history.domain().backend, offsetOf(constant() ? 1 : nSlots)),
      segmentTime(segmentTimeOf(history.domain()))
{
    if (constant())
    {
        region_.fetchVelocity(
            history_.velocities(history.domain().flow.at(0)),
            history_.state().flow.velocityStride(), snapshots_, 0);
        tracer_.setVelocity(fit_, rows(0));
    }
}

void PointFlow::capture(double time, const Interval& segment, Index slot)
{
    if (!constant())
    {
        const Flow& flow = history_.domain().flow;
        region_.fetchVelocity(
            history_.velocities(flow.meanOver(segment.low, segment.high)
                                    .value_or(flow.at(time))),
            history_.state().flow.velocityStride(), snapshots_, offsetOf(slot));
    }
}

void PointFlow::use(Index slot)
{
    if (!constant())
    {
        tracer_.setVelocity(fit_, rows(slot));
    }
}

} // namespace mri
