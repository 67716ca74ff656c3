// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_lengthUnit_H
#define mri_lengthUnit_H

#include <string>

namespace mri
{

//- A mesh that is longer [m] is probably in millimetres
inline constexpr double largestLikelyMesh = 2.5;

//- A guess at the unit of a vessel's mesh
struct LengthUnit
{
    double metres = 1;

    //- Empty if the unit is clearly the metre
    std::string warning;

    //- From its length, its width and the kinematic viscosity or zero, all in
    //  its own units. A warning that changes the unit ends with the advice.
    LengthUnit(double length, double width, double nu, const char* advice);
};

} // namespace mri

#endif
