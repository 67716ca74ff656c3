// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SnapshotFits_H
#define mri_SnapshotFits_H

#include "CellFit.H"

namespace mri
{

//- The fitted velocity of the two snapshots that a flow lies between. Many
//  segments of the paths fall between the same two.
class SnapshotFits
{
public:
    static constexpr int nKept = 2;

private:
    History& history_;
    Region& region_;
    const CellFit& fit_;

    //- The number of each snapshot, or -1, and its fit
    std::array<Index, nKept> fields_{-1, -1};
    std::array<Buffer<StateNumber>, nKept> modes_;

    //- The packed velocities of one, on their way to the fit [m/s]
    Buffer<StateNumber> rows_;

public:
    SnapshotFits(History& history, Region& region, const CellFit& fit);

    static double bytesFor(const Region& region)
    {
        return sizeof(StateNumber) * (nKept * nFitModes + 1.0) * vectorWidth
               * region.size();
    }

    //- The arrays whose sum is the fit of a blend. Collective.
    Mix of(const FlowBlend& blend);
};

} // namespace mri

#endif
