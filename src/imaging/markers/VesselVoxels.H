// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VesselVoxels_H
#define mri_VesselVoxels_H

#include "MarkerSites.H"

namespace mri
{

//- Measures on the voxels of an image that are at least half fluid, as a
//  clinic would within its segmentation
class VesselVoxels
{
    const ImageGrid& grid_;
    const VoxelAverage& average_;

    //- So many voxels along an axis; none outside the vessel
    std::optional<std::size_t>
    beside(std::size_t voxel, int axis, Index steps) const;

    Vec3 derivative(const Image& image, std::size_t voxel, int axis) const;

    //- Linear between voxels, each counting with its share of fluid. None if
    //  the place is outside the vessel [m/s].
    std::optional<Vec3> velocityAt(const Image& image, const Vec3& place) const;

public:
    VesselVoxels(const ImageGrid& grid, const VoxelAverage& average)
        : grid_(grid), average_(average)
    {
    }

    bool hold(std::size_t voxel) const { return average_.inVessel(voxel); }

    //- For each voxel, with gradients by differences of second order
    std::vector<Motion> motions(const Image& image) const;

    //- Of the fluid of a share of each cell, or with no list of all. A voxel
    //  that is mostly outside gives its fluid to a neighbour [m^3].
    Weights volumes(const std::vector<float>& shares = {}) const;

    //- The slope of the parabola through the wall's velocity and those one and
    //  two voxels inside it. None if the vessel is too narrow [1/s].
    std::optional<Vec3> shearRate(
        const Image& image, const WallPoint& point,
        const Vec3& wallVelocity) const;

    //- The mean velocity about a voxel, without its own [m/s], and of how many
    //  places it is. They lie up and down its stream; where that leaves the
    //  image, they are its neighbours in the vessel.
    std::pair<Vec3, int>
    meanAround(const Image& image, std::size_t voxel) const;
};

} // namespace mri

#endif
