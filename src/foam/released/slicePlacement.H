// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_slicePlacement_H
#define blochFoam_slicePlacement_H

#include "caseTexts.H"

namespace Foam
{

//- An mri::SlicePlacement under its released name
struct slicePlacement : mri::SlicePlacement
{
    static constexpr mri::Index matrix = 64;

    scanGeometry geometry{SlicePlacement::geometry};

    slicePlacement(
        const setupOptions& options, const mri::Mesh& mesh,
        const std::vector<mri::Vec3>& velocity)
        : SlicePlacement(withMatrix(sliceWishesOf(options)), mesh, velocity)
    {
    }

private:
    static mri::SliceWishes withMatrix(mri::SliceWishes wishes)
    {
        wishes.matrix = {matrix, matrix};
        return wishes;
    }
};

} // namespace Foam

#endif
