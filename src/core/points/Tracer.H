// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Tracer_H
#define mri_Tracer_H

#include "CellFit.H"
#include "Record.H"
#include "Seeds.H"

namespace mri
{

//- Some numbers and a cell for each point, in the back end's memory
class PointArrays
{
    Index size_ = 0;
    Buffer<double> numbers_;
    Buffer<Index> cells_;

protected:
    PointArrays(Backend& backend, Index size, int nNumbers)
        : size_(size),
          numbers_(
              backend,
              std::vector<double>(static_cast<std::size_t>(size) * nNumbers)),
          cells_(backend, std::vector<Index>(size))
    {
    }

    double* numbers(int first) const
    {
        return numbers_.data() + std::ptrdiff_t{first} * size_;
    }

    VectorsView vectors(int first) const { return {numbers(first), size_}; }

    Index* cells() const { return cells_.data(); }

    void setVectors(int first, const std::vector<Vec3>& values);

    void setCells(const std::vector<Index>& values) { cells_.upload(values); }

public:
    void transfer(Record& record, Index nCells);
};

//- See WalkersView
struct Walkers : PointArrays
{
    Walkers(Backend& backend, Index size) : PointArrays(backend, size, 7) {}

    Walkers(Backend& backend, const Seeds& seeds);

    WalkersView view() const
    {
        return {vectors(0), vectors(3), cells(), numbers(6)};
    }
};

//- See SegmentView
struct Segment : PointArrays
{
    Segment(Backend& backend, Index size) : PointArrays(backend, size, 8) {}

    SegmentView view() const
    {
        return {vectors(0), vectors(3), cells(), numbers(6), numbers(7)};
    }
};

//- Moves points through the cells of a region
class Tracer
{
    Backend& backend_;
    Index size_;

    //- See CellsView
    Buffer<CellFrame> frames_;
    Buffer<Index> faceStart_;
    Buffer<PathFace> faces_;
    Buffer<Vec3> details_;

    //- The fit of the velocity in each cell [m/s]
    Buffer<StateNumber> modes_;
    FieldView velocity_;

    //- What each point stands for [m^3]
    Buffer<double> volumes_;

    //- If the mesh moves: the fit of Trace::drift, and the volumes at rest
    Buffer<StateNumber> driftModes_;
    FieldView drift_;
    Buffer<double> restVolumes_;

public:
    //- Where the points are at the end of every pulse
    Walkers seeds;

    Tracer(
        const Region& region, const Seeds& places, Backend& backend,
        bool meshMoves = false);

    //- With the padding
    Index size() const { return size_; }

    const CellFrame* frames() const { return frames_.data(); }

    //- Take the flow from packed rows of the region, until the next call
    void setVelocity(
        const CellFit& fit, StateNumber* rows, StateNumber* atWalls = nullptr)
    {
        velocity_ = fit(rows, vectorWidth, modes_, atWalls);
    }

    //- The same from a sum of fits
    void setVelocity(const Mix& fits)
    {
        backend_.run(
            MixArrays{fits, modes_.data()}, static_cast<Index>(modes_.size()));
        velocity_ = CellFit::viewOf(modes_, vectorWidth);
    }

    void setDrift(const CellFit& fit, StateNumber* rows)
    {
        drift_ = fit(rows, vectorWidth, driftModes_);
    }

    //- Move the seeds to where some rows of displacements put them. The drift
    //  must be set again afterwards.
    void placeSeeds(const CellFit& fit, StateNumber* rows);

    void transferSeeds(Record& record, Index nCells)
    {
        seeds.transfer(record, nCells);
        record.transferBuffer(volumes_, volumes_.size());
    }

    //- `to` may be `from`. The segment gets volumes only on the way forward.
    void trace(
        const Walkers& from, double dt, const Walkers& to,
        const Segment& segment) const
    {
        trace(from, dt, to, segment, velocity_);
    }

    //- The same with another fit of the velocity than its own
    void trace(
        const Walkers& from, double dt, const Walkers& to,
        const Segment& segment, const FieldView& velocity) const;

    const FieldView& velocity() const { return velocity_; }
};

} // namespace mri

#endif
