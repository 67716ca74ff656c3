// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ImageGrid_H
#define mri_ImageGrid_H

#include "Vec3.H"

#include <algorithm>
#include <array>
#include <optional>

namespace mri
{

inline constexpr std::array<const char*, 3> axisNames{"read", "phase", "slice"};

inline std::array<Index, 3> nearestIndices(const Vec3& indices)
{
    const auto nearest = [](double index)
    { return static_cast<Index>(std::lround(std::clamp(index, -1e9, 1e9))); };
    return {nearest(indices.x), nearest(indices.y), nearest(indices.z)};
}

//- Voxels in space. Voxel size/2 (rounded down) on each axis is at the centre.
struct ImageGrid
{
    std::array<Index, 3> size{1, 1, 1};

    //- [m]
    std::array<double, 3> spacing{};
    Vec3 centre;

    //- Rows are the image's read, phase and slice direction
    Tensor3 axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

    std::size_t nVoxels() const
    {
        return static_cast<std::size_t>(size[0]) * size[1] * size[2];
    }

    double voxelVolume() const { return spacing[0] * spacing[1] * spacing[2]; }

    //- From that of the samples, if each of its k-space is acquired once
    double noiseOfVoxel(double ofSample) const
    {
        return ofSample / (std::sqrt(nVoxels()) * voxelVolume());
    }

    //- Of a voxel [m]
    double longestSide() const
    {
        return std::max({spacing[0], spacing[1], spacing[2]});
    }

    Index middle(int axis) const { return size[axis] / 2; }

    Vec3 direction(int axis) const
    {
        return axis == 0 ? axes.x : axis == 1 ? axes.y : axes.z;
    }

    std::size_t index(Index i, Index j, Index k) const
    {
        return i + size[0] * (j + static_cast<std::size_t>(size[1]) * k);
    }

    //- Of voxel (0, 0, 0)
    Vec3 firstCentre() const
    {
        Vec3 position = centre;
        for (int axis = 0; axis < 3; ++axis)
        {
            position += (-middle(axis) * spacing[axis]) * direction(axis);
        }
        return position;
    }

    //- Move the grid so that voxel (0, 0, 0) is at a place
    void startAt(const Vec3& place) { centre += place - firstCentre(); }

    //- The inverse of index()
    std::array<Index, 3> indicesOf(std::size_t voxel) const
    {
        return {
            static_cast<Index>(voxel % size[0]),
            static_cast<Index>(voxel / size[0] % size[1]),
            static_cast<Index>(voxel / size[0] / size[1])};
    }

    //- The indices of a place, which are whole at the centres of voxels
    Vec3 inVoxels(const Vec3& place) const
    {
        const Vec3 offset = axes * (place - firstCentre());
        return {
            offset.x / spacing[0], offset.y / spacing[1],
            offset.z / spacing[2]};
    }

    //- None outside the grid
    std::optional<std::size_t>
    voxelAt(const std::array<Index, 3>& indices) const
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            if (indices[axis] < 0 || indices[axis] >= size[axis])
            {
                return {};
            }
        }
        return index(indices[0], indices[1], indices[2]);
    }

    Vec3 centreOf(std::size_t voxel) const
    {
        Vec3 position = firstCentre();
        for (int axis = 0; axis < 3; voxel /= size[axis++])
        {
            position +=
                (static_cast<double>(voxel % size[axis]) * spacing[axis])
                * direction(axis);
        }
        return position;
    }
};

inline Vec3 transposeTimes(const Tensor3& t, const Vec3& v)
{
    return v.x * t.x + v.y * t.y + v.z * t.z;
}

//- Where the scan's axes lie in the case
struct Placement
{
    //- [m]
    Vec3 centre;

    //- Rows are the read, phase and slice directions
    Tensor3 axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

    //- Turns a patient's RAS axes into LPS, and LPS into RAS
    static Placement otherPatientAxes()
    {
        return {{}, {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}}};
    }

    Vec3 inCase(const Vec3& place) const
    {
        return centre + transposeTimes(axes, place);
    }

    ImageGrid inCase(ImageGrid grid) const
    {
        grid.centre = inCase(grid.centre);
        grid.axes = {
            transposeTimes(axes, grid.axes.x),
            transposeTimes(axes, grid.axes.y),
            transposeTimes(axes, grid.axes.z)};
        return grid;
    }
};

} // namespace mri

#endif
