// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GridFlow_H
#define mri_GridFlow_H

#include "BoxSnapshots.H"
#include "CellFit.H"
#include "PathGrid.H"

#include <map>

namespace mri
{

//- Puts the mean flow of an interval of time on a PathGrid, free of divergence.
//  A stored flow's snapshots are each projected once. A live flow has too many
//  and a moving mesh swells, so for those the mean itself is projected. Every
//  call that is not const is collective.
//
//  Each projection starts from zero and not from an earlier snapshot. A resumed
//  run would not have that snapshot, and a last digit can decide which particle
//  a point reads.
class GridFlow
{
    struct Projected
    {
        Buffer<float> fluxes;

        //- Into the fluid, through each of the grid's openings [cells/s]
        std::vector<float> inflows;

        long lastUse = 0;
    };

    using Weights = std::map<Index, double>;

    const Domain& domain_;
    BoxSnapshots snapshots_;

    //- For the velocity, and for the mesh's displacement
    const CellFit fit_;
    const CellFit freeFit_;
    const Buffer<CellFrame> frames_;

    //- Rows on their way to a fit, and its result
    Buffer<StateNumber> rows_;
    Buffer<StateNumber> modes_;

    Buffer<float> density_;
    Buffer<StateNumber> eddies_;

    //- By the number of the flow's field; a mean has the number -1
    std::map<Index, Projected> projected_;
    long nUses_ = 0;

    //- The snapshots that the nodes hold
    std::optional<Weights> onNodes_;

    //- The running total of the inflows, as a share of all
    Buffer<double> shares_;

    //- Of the interval so far: its times [s], and if the mean is projected the
    //  integral of the boxes' rows [m]
    Interval gathered_{0, 0};
    std::vector<double> integral_;

    //- If the mesh moves, the ratio of each box's volume to that at rest, at
    //  the interval's start
    std::vector<double> volumeRatios_;

    bool projectsMeans() const
    {
        return domain_.flow.live() || domain_.meshMoves();
    }

    //- How many snapshots' fluxes are kept
    std::size_t nKept() const;

    std::vector<double>
    rowsOf(const FlowBlend& blend, BoxSnapshots::Quantity quantity);

    //- Of the velocity with which places change
    std::vector<double> driftOf(const FlowBlend& blend);

    PathGrid::Fluxes sample(const std::vector<double>& rows);
    void keep(Index number, PathGrid::Fluxes fluxes);
    const Projected& projectedOf(Index number);
    void putOnNodes(const Weights& weights);
    Weights weightsOver(const Interval& times) const;
    void projectMean();

    //- Fit the displacement at a time, and return the ratios of the volumes
    std::vector<double> placeMesh(double time);

public:
    const PathGrid grid;

    //- Of the flow that the nodes hold [cells/s]
    double inflow = 0;

    //- The largest result of PathGrid::project so far
    double largestCorrection = 0;

    GridFlow(
        const PathLayout& layout, const GridCells& cells, bool hasRoughFit);

    //- Take in the flow up to a time [s]. A live flow must be given as it
    //  comes.
    void gather(double until);

    //- The time from which it has been gathering [s]
    double startOfMean() const { return gathered_.low; }

    //- Put the mean of what has been gathered on the nodes, and start anew
    void takeMean();

    //- Put a flow on the nodes that is good for a short interval to come
    void lookAhead(const Interval& times);

    Index nBoxes() const { return sizeOf(frames_); }

    //- See AdmitParticles
    const double* shares() const { return shares_.data(); }

    //- Give a move the mesh's displacement at the end of the latest mean
    void putDisplacement(MoveParticles& move) const;

    //- The same for the eddies of the boxes. Returns their largest viscosity
    //  [m^2/s].
    double putEddies(Turbulence& term);

    //- What it has yet to take and keep, and what it needs at times [bytes]
    double bytesToCome() const;
    double passingBytes() const;

    //- How many projections it makes in so many moves over a time [s]
    double nProjections(double nMoves, double time) const;

    void transfer(Record& record);
};

} // namespace mri

#endif
