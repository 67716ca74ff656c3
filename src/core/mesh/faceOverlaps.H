// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_faceOverlaps_H
#define mri_faceOverlaps_H

#include "Vec3.H"

#include <vector>

namespace mri
{

//- Corners, anticlockwise about its area
using Polygon = std::vector<Vec3>;

Vec3 areaOf(const Polygon& polygon);
Vec3 centreOf(const Polygon& polygon);

//- The part of a face that a face of another patch covers
struct FaceOverlap
{
    Index face;
    Index other;

    //- In the plane of `face`, and facing as that does
    Polygon polygon;
};

//- Of two patches of convex faces that lie against each other, in the order of
//  `faces`
std::vector<FaceOverlap> faceOverlaps(
    const std::vector<Polygon>& faces, const std::vector<Polygon>& others);

} // namespace mri

#endif
