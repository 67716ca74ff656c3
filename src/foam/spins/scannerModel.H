// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scannerModel_H
#define blochFoam_scannerModel_H

#include "ScanLayout.H"
#include "Spins.H"
#include "StillTissue.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- Everything in the bore, from the entries `spins`, `tissue` and `scanner`
struct scannerModel
{
    //- The mesh with its tissue, if there is any
    std::unique_ptr<mri::StillTissue> tissue;

    mri::Spins spins;

    //- Standard deviation of each part of a sample [m^3 M0]
    scalar noise = 0;
    unsigned seed = 1;

    //- Collective
    scannerModel(
        const mriSettings& settings, const meshView& view,
        const mri::ScanLayout& layout);
};

//- Each coil's sensitivity in the voxels of a grid. That of a coil of type
//  field is zero outside the mesh.
std::vector<std::vector<mri::Complex>> coilMaps(
    const mriSettings& settings, const meshView& view,
    const mri::ImageGrid& grid);

} // namespace Foam

#endif
