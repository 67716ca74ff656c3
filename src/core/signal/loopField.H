// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_loopField_H
#define mri_loopField_H

#include "Vec3.H"

#include <complex>

namespace mri
{

//- The field of a circular loop at a point, scaled to one at the loop's centre
Vec3 loopField(const Vec3& fromCentre, const Vec3& normal, double radius);

//- Bx - i By of a coil's field across the unit vector B0. For B0 along z, the
//  rotating frame's x and y are those of the case.
std::complex<double> sensitivityOf(const Vec3& field, const Vec3& B0);

} // namespace mri

#endif
