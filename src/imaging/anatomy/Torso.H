// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Torso_H
#define mri_Torso_H

#include "SlicePlacement.H"
#include "imageFiles.H"

namespace mri
{

//- Turn an image that lies along a vessel within its own plane, by right
//  angles, so that the read axis runs as the flow does and an arch is at its
//  upper end
void turnToHead(
    SlicePlacement& slice, const Mesh& mesh, const std::vector<Vec3>& velocity);

//- A chest of simple shapes, with the vessel in its middle. It lies so that the
//  phase axis runs from its back to its front, and the image is transverse if
//  it cuts across the vessel and sagittal if not.
struct Torso
{
    //- The names of its tissues, whose labels count from one; see namedTissues
    static constexpr std::array<const char*, 6> tissues{
        "muscle", "fat", "lung", "myocardium", "blood", "liver"};

    //- The rows of its axes point to the side, the front and the head
    Placement placement;

    //- As a share of an adult's, so that the vessel is as wide in it as an
    //  aorta
    double scale = 1;

    //- The mesh is on the case's axes
    Torso(const Mesh& mesh, const SlicePlacement& slice);

    //- Half its width, depth and height [m]
    Vec3 reach() const;

    //- Make an image wide enough for it, with the same voxels
    void widen(SlicePlacement& slice) const;

    //- On the case's axes
    NiftiVolume labels() const;
};

} // namespace mri

#endif
