// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_slicePlacement_H
#define blochFoam_slicePlacement_H

#include "meshView.H"
#include "setupOptions.H"

namespace Foam
{

//- A slice across the vessel, and an image that covers it
struct slicePlacement
{
    static constexpr label matrix = 64;

    scanGeometry geometry;

    //- [m]
    scalar thickness = 0;
    scalar fieldOfView[2] = {0, 0};

    //- Largest speed in and near the slice, as a share of the largest anywhere
    scalar speedShare = 0;

    //- Volume mean there of the speed across the slice [m/s]
    scalar meanSpeed = 0;

    //- The mesh is on the case's axes, and so is the velocity
    slicePlacement(
        const setupOptions& options, const mri::Mesh& mesh,
        const std::vector<mri::Vec3>& velocity);
};

} // namespace Foam

#endif
