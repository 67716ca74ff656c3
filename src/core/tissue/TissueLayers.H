// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueLayers_H
#define mri_TissueLayers_H

#include "Fingerprint.H"
#include "TissueGrid.H"

#include <functional>

namespace mri
{

//- An anatomy on a TissueGrid, less the fluid. It is sorted into sheets: the
//  spins of one layer that answer the sequence alike. Values that vary are
//  shared between the nearest steps of a table, so that the signal is
//  interpolated between those.
struct TissueLayers
{
    struct Sheet
    {
        Index layer = 0;

        //- Its place in `kinds`
        Index kind = 0;

        //- The voxels of the layer that it fills, rising, each with its M0
        std::vector<std::pair<Index, float>> voxels{};
    };

    //- Gives the share of fluid in each voxel of a grid that has any, by the
    //  voxels' numbers, rising. Collective.
    using FluidShares =
        std::function<std::vector<std::pair<std::size_t, float>>(
            const TissueGrid&)>;

    std::vector<TissueValues> kinds;

    //- By their layers, rising
    std::vector<Sheet> sheets;

    //- The table of off-resonance has this step [Hz]. Collective.
    TissueLayers(
        const Anatomy& anatomy, const TissueGrid& grid,
        const FluidShares& fluid, double frequencyStep);

    Fingerprint fingerprint() const;
};

} // namespace mri

#endif
