// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointLayout_H
#define mri_PointLayout_H

#include "Boxes.H"
#include "Region.H"
#include "Seeds.H"

namespace mri
{

//- Where a scan's points lie, and the cells and boxes around them. It is needed
//  only while the scan is set up.
struct PointLayout
{
    const SignalZone zone;
    const Lattice lattice;

    const BoxGrid grid;

    //- The mesh's cells that the points can meet, and perhaps more
    const Region region;

    const Seeds seeds;

    //- If cells are joined, the boxes are made of a wider region, since their
    //  fits reach further. That is `region` itself, unless a history is to be
    //  fitted in each of its cells.
    const std::optional<Region> wider;
    const Boxes boxes;

    //- The box of each of the region's cells
    const std::vector<Index> boxOfCell;

    //- `inRows` and `bounds` are of the domain's cells, and the lattice must
    //  not be empty. Collective.
    PointLayout(
        const Domain& domain, const Spins& inRows,
        const std::vector<Bounds>& bounds, SignalZone ofSignal,
        Lattice ofPoints, bool fitsCells);

    //- What a seed's Mz squared counts for in the square of the signal, in any
    //  unit
    double weightOf(Index seed) const
    {
        const double tip =
            zone.excitation(dot(seeds.positions[seed], zone.axes.z));
        return seeds.volumes[seed] * tip * tip;
    }

    //- The cells of which the boxes are made
    const Region& cellsOfBoxes() const { return wider ? *wider : region; }
};

//- The boxes that suit a scan's voxels and its mesh
BoxGrid boxGridFor(const Domain& domain, const SignalZone& zone);

} // namespace mri

#endif
