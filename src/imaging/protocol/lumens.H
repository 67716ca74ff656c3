// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_lumens_H
#define mri_lumens_H

#include "Mesh.H"

namespace mri
{

//- The diameter of the largest circle in each separate piece of the mesh that a
//  plane cuts [m]. A piece where the plane only grazes a wall is left out,
//  unless all are such.
std::vector<double>
lumenWidths(const Mesh& mesh, const Vec3& normal, double position);

} // namespace mri

#endif
