// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointFlow_H
#define mri_PointFlow_H

#include "Interval.H"
#include "SnapshotFits.H"
#include "Tracer.H"

namespace mri
{

//- The flow in the cells of a region, for a Tracer
class PointFlow
{
public:
    //- A pulse's paths have at most this many segments, however long it is
    static constexpr Index nSlots = 8;

private:
    History& history_;
    Region& region_;
    Tracer& tracer_;
    const CellFit fit_;

    //- See SignalZone
    Vec3 normal_;
    double leeway_;

    //- Packed velocities of the region at a few times [m/s]. If the mesh moves,
    //  each is followed by its drift and the mesh's velocity.
    Buffer<StateNumber> snapshots_;

    //- Packed displacements of a moving mesh
    Buffer<StateNumber> displacements_;

    //- Of what each slot has captured
    std::array<FlowBlend, nSlots> blends_{};

    //- See blendFits()
    std::optional<SnapshotFits> snapshotFits_;

    bool mayBlendFits() const;

    std::size_t offsetOf(Index slot, Index field = 0) const
    {
        return std::size_t{vectorWidth} * region_.size()
               * (slot * nFields() + field);
    }

public:
    //- The longest time for which a path is taken as straight [s]
    const double segmentTime;

    //- Collective
    PointFlow(
        History& history, const SignalZone& zone, Region& region,
        Tracer& tracer);

    bool meshMoves() const { return history_.domain().meshMoves(); }

    //- In a slot
    Index nFields() const { return meshMoves() ? 3 : 1; }

    //- If the mesh moves, put the seeds where it has them at a time.
    //  Collective.
    void placeSeeds(double time, const CellFit& fit);

    //- The velocity of the walls in a captured flow; null if they are at rest
    StateNumber* wallRows(Index slot) const
    {
        return meshMoves() ? snapshots_.data() + offsetOf(slot, 2) : nullptr;
    }

    bool constant() const { return history_.domain().flow.constant(); }

    //- Keep the flow of a segment of the paths: its mean if that is known, or
    //  else that of a time in the history's present step. Collective.
    void capture(double time, const Interval& segment, Index slot);

    //- From now on, blend the fits of a flow's snapshots in place of fitting
    //  each blend. That differs only in the limits of the fit.
    void blendFits();

    //- What that takes on the back end [bytes]
    double bytesToBlendFits() const
    {
        return mayBlendFits() ? SnapshotFits::bytesFor(region_) : 0;
    }

    //- Let the tracer follow a captured flow. Collective.
    void use(Index slot);

    //- The packed velocities of a captured flow
    StateNumber* rows(Index slot) const
    {
        return snapshots_.data() + offsetOf(constant() ? 0 : slot);
    }

    void transfer(Record& record, Index nCaptured)
    {
        record.transferBuffer(snapshots_, constant() ? 0 : offsetOf(nCaptured));
    }
};

} // namespace mri

#endif
