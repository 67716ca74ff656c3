// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Motion_H
#define mri_Motion_H

#include "Vec3.H"

#include <map>

namespace mri
{

//- Of a Newtonian fluid [kg/m^3] and [Pa s]
struct Fluid
{
    double density = 0;
    double viscosity = 0;
};

//- The flow in a voxel of the scan, or in a cell of the CFD
struct Motion
{
    //- [m/s]
    Vec3 velocity;

    //- Its derivative along each axis [1/s]
    Tensor3 gradient;

    Vec3 vorticity() const
    {
        return {
            gradient.y.z - gradient.z.y, gradient.z.x - gradient.x.z,
            gradient.x.y - gradient.y.x};
    }

    Tensor3 strainRate() const
    {
        return symmetricProduct({1, 0, 0}, gradient.x)
               + symmetricProduct({0, 1, 0}, gradient.y)
               + symmetricProduct({0, 0, 1}, gradient.z);
    }
};

//- The volume or the flow rate that some voxels or cells have in a sum
using Weights = std::map<std::size_t, double>;

} // namespace mri

#endif
