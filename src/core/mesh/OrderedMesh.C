// SPDX-License-Identifier: GPL-3.0-or-later

#include "OrderedMesh.H"

#include <algorithm>
#include <numeric>

namespace mri
{

OrderedMesh::OrderedMesh(const Mesh& mesh)
    : mesh_(mesh), original_(mesh.nCells()), renumbered_(mesh.nCells())
{
    std::iota(original_.begin(), original_.end(), 0);
    std::vector<Vec3> centres(mesh.nCells());
    std::transform(
        original_.begin(), original_.end(), centres.begin(),
        [&](Index cell) { return mesh.centre(cell); });

    // Halve the cells again and again across their longest extent
    constexpr Index leaf = 16;
    std::vector<std::pair<Index, Index>> ranges{{0, mesh.nCells()}};
    while (!ranges.empty())
    {
        const auto [first, last] = ranges.back();
        ranges.pop_back();
        if (last - first <= leaf)
        {
            continue;
        }
        Vec3 low = centres[original_[first]];
        Vec3 high = low;
        for (Index i = first; i < last; ++i)
        {
            low = cmptMin(low, centres[original_[i]]);
            high = cmptMax(high, centres[original_[i]]);
        }
        const Vec3 extent = high - low;
        const auto axis = extent.z == maxMag(extent)   ? &Vec3::z
                          : extent.y == maxMag(extent) ? &Vec3::y
                                                       : &Vec3::x;
        const Index middle = first + (last - first + leaf) / (2 * leaf) * leaf;
        std::nth_element(
            original_.begin() + first, original_.begin() + middle,
            original_.begin() + last,
            [&](Index a, Index b) {
                return std::pair(centres[a].*axis, a)
                       < std::pair(centres[b].*axis, b);
            });
        ranges.insert(ranges.end(), {{first, middle}, {middle, last}});
    }

    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        renumbered_[original_[cell]] = cell;
    }
}

Mesh::Face OrderedMesh::face(Index face) const
{
    Face result = mesh_.face(face);
    result.owner = renumbered_[result.owner];
    result.neighbour =
        result.neighbour < 0 ? result.neighbour : renumbered_[result.neighbour];
    return result;
}

} // namespace mri
