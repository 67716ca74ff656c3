// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scanGeometry_H
#define blochFoam_scanGeometry_H

#include "ImageGrid.H"

#include "vector.H"

namespace Foam
{

inline mri::Vec3 toVec3(const vector& v)
{
    return {v.x(), v.y(), v.z()};
}

inline vector toVector(const mri::Vec3& v)
{
    return {v.x, v.y, v.z};
}

//- Where the scan lies in the case, in metres
struct scanGeometry : mri::Placement
{

    mri::Vec3 toScan(const vector& direction) const
    {
        return axes * toVec3(direction);
    }

    mri::Vec3 positionInScan(const vector& position) const
    {
        return axes * (toVec3(position) - centre);
    }
};

} // namespace Foam

#endif
