// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellBounds_H
#define mri_CellBounds_H

#include "Domain.H"
#include "StillTissue.H"

namespace mri
{

//- A bounding box on three axes, of which the third is the slices' normal [m]
struct Bounds
{
    Vec3 low{unlimited, unlimited, unlimited};
    Vec3 high{-unlimited, -unlimited, -unlimited};

    void include(const Vec3& place)
    {
        low = cmptMin(low, place);
        high = cmptMax(high, place);
    }

    bool empty() const { return low.x > high.x; }

    bool holds(const Vec3& place) const
    {
        return place.x >= low.x && place.x <= high.x && place.y >= low.y
               && place.y <= high.y && place.z >= low.z && place.z <= high.z;
    }

    //- Along the normal
    Interval heights() const { return {low.z, high.z}; }

    Vec3 size() const { return high - low; }
};

//- The still tissue about the mesh, or null
const StillTissue* tissueOf(const Domain& domain);

//- Each cell's number in the box of still tissue, or -1
std::vector<Index> tissueNumbers(const Domain& domain);

//- The box about each of this rank's cells. It is empty for the tissue's copies
//  of the mesh, since points tell fluid from tissue by themselves.
std::vector<Bounds> cellBounds(const Domain& domain, const Tensor3& axes);

} // namespace mri

#endif
