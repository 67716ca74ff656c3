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

PointFlow::PointFlow(
    History& history, const SignalZone& zone, Region& region, Tracer& tracer)
    : history_(history),
      region_(region),
      tracer_(tracer),
      fit_(
          region, {true, 2, 4, history.domain().survey.holdsMeans},
          history.domain().backend),
      normal_(zone.axes.z),
      leeway_(zone.leeway),
      snapshots_(history.domain().backend, offsetOf(constant() ? 1 : nSlots)),
      displacements_(
          history.domain().backend, meshMoves() ? offsetOf(0, 1) : 0),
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
        blends_[slot] =
            flow.meanOver(segment.low, segment.high).value_or(flow.at(time));
        region_.fetchVelocity(
            history_.velocities(blends_[slot]),
            history_.state().flow.velocityStride(), snapshots_, offsetOf(slot));
    }
    if (meshMoves())
    {
        FlowCache& fields = history_.flowFields();
        const FlowBlend blend = history_.domain().flow.at(time);
        region_.fetchVelocity(
            fields.cellField(FlowCache::drift, blend), fields.fieldStride(),
            snapshots_, offsetOf(slot, 1));
        region_.fetchVelocity(
            fields.cellField(FlowCache::meshVelocity, blend),
            fields.fieldStride(), snapshots_, offsetOf(slot, 2));
    }
}

void PointFlow::placeSeeds(double time, const CellFit& fit)
{
    if (!meshMoves())
    {
        return;
    }
    FlowCache& fields = history_.flowFields();
    const FlowBlend blend = history_.domain().flow.at(time);
    if (dot(cmptMag(normal_), fields.measures(blend).displacement)
        > 1.001 * leeway_)
    {
        throw Error(
            "at ", time, " s the mesh has moved more than ", leeway_,
            " m across the slice, which the points of a live scan cannot "
            "follow. Scan the stored flow, or use 'echo cells;' in numerics");
    }
    region_.fetchVelocity(
        fields.cellField(FlowCache::displacement, blend), fields.fieldStride(),
        displacements_, 0, vectorWidth);
    tracer_.placeSeeds(fit, displacements_.data());
}

bool PointFlow::mayBlendFits() const
{
    // A uniform flow's fields may have negative weights, and a moving wall has
    // a velocity of its own
    return history_.domain().flow.nTerms() == SnapshotFits::nKept
           && !meshMoves();
}

void PointFlow::blendFits()
{
    if (!snapshotFits_ && mayBlendFits())
    {
        snapshotFits_.emplace(history_, region_, fit_);
    }
}

void PointFlow::use(Index slot)
{
    if (snapshotFits_)
    {
        tracer_.setVelocity(snapshotFits_->of(blends_[slot]));
    }
    else if (!constant())
    {
        tracer_.setVelocity(fit_, rows(slot), wallRows(slot));
    }
    if (meshMoves())
    {
        tracer_.setDrift(fit_, snapshots_.data() + offsetOf(slot, 1));
    }
}

} // namespace mri
