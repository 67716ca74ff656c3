// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LocalSteps_H
#define mri_LocalSteps_H

#include "FlowCache.H"
#include "Numerics.H"

namespace mri
{

//- LocalSteps lets the few cells that the flow crosses fastest take shorter
//  steps than the rest. A cell on level n halves the step n times, and reads
//  its slower neighbours by interpolation in time. Each stage is still an
//  average, so upwind stays bounded, and the order in time stays two.
class LocalSteps
{
    Index nCells_;
    int maxHalvings_;
    double maxCo_;

    //- The fields of the flow by which the cells were last sorted
    FlowBlend sorted_;

    //- The pace of each row: the least that it has in any of those fields
    std::vector<std::uint8_t> pace_;
    Buffer<std::uint8_t> paceBuffer_;

    //- The cells from the fastest on, and how many there are before each pace
    std::vector<Index> order_;
    Buffer<Index> orderBuffer_;
    std::array<Index, nPaces + 1> start_{};

    void sort(FlowCache& flow, const FlowBlend& blend);

public:
    LocalSteps() = default;

    LocalSteps(
        Index nCells, Index nRows, const Numerics& numerics, Backend& backend);

    //- The levels for a step of dt, standing at its start and on level 0. They
    //  are the same on every rank.
    LevelsView plan(FlowCache& flow, const FlowBlend& blend, double dt);

    //- Point the view at the cells of its level, and return the count to run
    Index select(LevelsView& levels) const;
};

} // namespace mri

#endif
