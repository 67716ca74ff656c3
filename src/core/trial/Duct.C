// SPDX-License-Identifier: GPL-3.0-or-later

#include "Duct.H"

namespace mri
{

Duct::Duct(double edge, const std::array<Index, 3>& counts) : edge_(edge)
{
    constexpr Vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const std::array strides{1, counts[0], counts[0] * counts[1]};
    for (Index cell = 0; cell < strides[2] * counts[2]; ++cell)
    {
        const auto placeOn = [&](int axis)
        { return cell / strides[axis] % counts[axis]; };
        Vec3& centre = centres_.emplace_back();
        for (int axis = 0; axis < 3; ++axis)
        {
            centre +=
                edge * (placeOn(axis) - (counts[axis] - 1) / 2.0) * axes[axis];
        }
        for (int axis = 0; axis < 3; ++axis)
        {
            const Vec3 half = (edge / 2) * axes[axis];
            const bool isLast = placeOn(axis) + 1 == counts[axis];
            faces_.push_back(
                {cell, isLast ? boundary : cell + strides[axis], centre + half,
                 2 * edge * half});
            if (placeOn(axis) == 0)
            {
                faces_.push_back(
                    {cell, boundary, centre - half, -2 * edge * half});
            }
        }
    }
}

std::vector<Vec3> Duct::corners(Index face) const
{
    const Face& square = faces_[face];
    const Vec3 normal = (1 / mag(square.area)) * square.area;
    const Vec3 first = (edge_ / 2) * Vec3{normal.z, normal.x, normal.y};
    const Vec3 second = cross(normal, first);
    return {
        square.centre + first + second, square.centre - first + second,
        square.centre - first - second, square.centre + first - second};
}

} // namespace mri
