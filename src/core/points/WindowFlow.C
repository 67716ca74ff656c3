// SPDX-License-Identifier: GPL-3.0-or-later

#include "WindowFlow.H"

#include "StepLimits.H"

namespace mri
{

static double segmentTimeOf(const Domain& domain, bool isCoarse)
{
    // At 100 m/s^2 a spin strays from a chord by under a micrometre in the
    // shorter time. A live flow needs that one, since it cannot tell its mean.
    const double usual = isCoarse ? 5e-4 : 2.5e-4;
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

WindowFlow::WindowFlow(
    const Domain& domain, const SignalZone& zone, PointDomain& boxes,
    bool isCoarse)
    : domain_(domain),
      boxes_(boxes),
      normal_(zone.axes.z),
      leeway_(zone.leeway),
      segmentTime(segmentTimeOf(domain, isCoarse)),
      fewestSteps(isCoarse ? 2 : 1)
{
    nInPulse_ = mostInPulse;
    length_ = zone.longestFreeTime;
    blends_.reserve(nMoments());
}

Index WindowFlow::nSegments(const Pulse& pulse) const
{
    // Spins enter the mesh at all times of a pulse, and half a segment is the
    // finest that tells them apart
    const double longest =
        domain_.flowing() ? fewestSteps * segmentTime / 2 : unlimited;
    return static_cast<Index>(std::min<double>(
        pieces(pulse.shape->duration(), longest), mostInPulse));
}

Index WindowFlow::nMoments() const
{
    return constant() ? 1
                      : 2 + nInPulse_
                            + static_cast<Index>(pieces(length_, segmentTime));
}

std::pair<double, Interval> WindowFlow::moment(Index n) const
{
    const Pulse& pulse = *domain_.sequence[block_].pulse;
    const double start = domain_.sequence.startTime(block_);
    if (n == 0 || n == 1 + nInPulse_)
    {
        // Clear of a snapshot's time, at which a mesh's velocity jumps
        constexpr double margin = 4 * timeTolerance;
        const double time =
            start + (n == 0 ? pulse.delay + margin : pulse.end() - margin);
        return {time, {time, time}};
    }
    if (n <= nInPulse_)
    {
        const double middle = start + middleOf(pulse, n - 1);
        return {
            middle, Interval{middle, middle}.widened(
                        pulse.shape->duration() / nInPulse_ / 2)};
    }

    // No later flow than that of the last sample is ever needed
    const double end = start + pulse.end();
    const double begin = end + (n - 2 - nInPulse_) * segmentTime;
    return {
        std::min(begin + segmentTime / 2, end + length_),
        {begin, begin + segmentTime}};
}

void WindowFlow::open(Index block, double length)
{
    block_ = block;
    nInPulse_ = nSegments(*domain_.sequence[block].pulse);
    length_ = length;
    blends_.clear();
    boxes_.snapshots.beginRound();
    boxes_.snapshots.anticipate(domain_.sequence.startTime(block));
    serial_ += constant() ? 0 : 1;
}

bool WindowFlow::follow(double knownUntil)
{
    const Flow& flow = domain_.flow;
    while (sizeOf(blends_) < nMoments())
    {
        const auto [time, interval] = moment(sizeOf(blends_));
        if (time > knownUntil + 2 * timeTolerance)
        {
            return false;
        }
        const std::optional<FlowBlend> mean =
            interval.length() > 0 ? flow.meanOver(interval.low, interval.high)
                                  : std::nullopt;
        blends_.push_back(boxes_.snapshots.hold(mean.value_or(flow.at(time))));
        if (domain_.meshMoves() && sizeOf(blends_) == 2 + nInPulse_
            && dot(cmptMag(normal_), boxes_.largestDisplacement(atEnd()))
                   > 1.001 * leeway_)
        {
            throw Error(
                "at ", time, " s the mesh has moved more than ", leeway_,
                " m across the slice, which the points of a live scan cannot "
                "follow. Scan the stored flow, or use 'echo cells;' in "
                "numerics");
        }
    }
    return true;
}

void WindowFlow::transfer(Record& record)
{
    Index count = sizeOf(blends_);
    record.transfer(count, 0, nMoments());
    blends_.resize(count);
    boxes_.snapshots.transfer(record, blends_);
}

} // namespace mri
