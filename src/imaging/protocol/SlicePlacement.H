// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SlicePlacement_H
#define mri_SlicePlacement_H

#include "ImageGrid.H"
#include "Mesh.H"

#include <optional>

namespace mri
{

//- What a user has said of the slice, in metres on the case's axes
struct SliceWishes
{
    std::optional<Vec3> centre;
    std::optional<Vec3> normal;
    std::optional<double> thickness;
};

//- A slice across the vessel, and an image that covers it
struct SlicePlacement
{
    static constexpr Index matrix = 64;

    Placement geometry;

    //- [m]
    double thickness = 0;
    double fieldOfView[2] = {0, 0};

    //- Largest speed in and near the slice, as a share of the largest anywhere
    double speedShare = 0;

    //- Volume mean there of the speed across the slice [m/s]
    double meanSpeed = 0;

    //- The mesh is on the case's axes, and so is the velocity
    SlicePlacement(
        const SliceWishes& wishes, const Mesh& mesh,
        const std::vector<Vec3>& velocity);
};

} // namespace mri

#endif
