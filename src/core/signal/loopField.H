// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_loopField_H
#define mri_loopField_H

#include "Vec3.H"

namespace mri
{

//- The field of a circular loop at a point, scaled to one at the loop's centre
Vec3 loopField(const Vec3& fromCentre, const Vec3& normal, double radius);

} // namespace mri

#endif
