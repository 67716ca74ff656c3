// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_slicePlacement_H
#define blochFoam_slicePlacement_H

#include "caseTexts.H"

namespace Foam
{

//- An mri::SlicePlacement under its released name
struct slicePlacement : mri::SlicePlacement
{
    scanGeometry geometry{SlicePlacement::geometry};

    slicePlacement(
        const setupOptions& options, const mri::Mesh& mesh,
        const std::vector<mri::Vec3>& velocity)
        : SlicePlacement(sliceWishesOf(options), mesh, velocity)
    {
    }
};

} // namespace Foam

#endif
