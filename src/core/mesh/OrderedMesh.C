// SPDX-License-Identifier: GPL-3.0-or-later

#include "OrderedMesh.H"
#include "mriConstants.H"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

namespace mri
{
namespace
{

//- Cells across a pencil, so that a few of its layers stay in the cache
constexpr double cellsInALayer = 400;

using Cells = std::vector<Index>::iterator;

//- The bounding box of some cells
struct Box
{
    Vec3 low{unlimited, unlimited, unlimited};

    //- The longest first
    std::array<double Vec3::*, 3> axes{&Vec3::z, &Vec3::y, &Vec3::x};

    double cellSize = 0;
    double nLayers = 0;

    Box(const Mesh& mesh, const std::vector<Vec3>& centres, Cells first,
        Cells last)
    {
        Vec3 high = -low;
        double volume = 0;
        for (auto cell = first; cell != last; ++cell)
        {
            low = cmptMin(low, centres[*cell]);
            high = cmptMax(high, centres[*cell]);
            volume += mesh.volume(*cell);
        }
        const Vec3 extent = high - low;
        std::stable_sort(
            axes.begin(), axes.end(),
            [&](auto a, auto b) { return extent.*a > extent.*b; });
        cellSize = std::cbrt(volume / static_cast<double>(last - first));
        nLayers = extent.*axes[0] / cellSize + 1;
    }

    //- Layer, line in the layer, and place on the line
    std::tuple<double, double, double> place(const Vec3& centre) const
    {
        const Vec3 r = (1 / cellSize) * (centre - low);
        return {std::round(r.*axes[0]), std::round(r.*axes[1]), r.*axes[2]};
    }
};

//- Split the cells lengthwise into pencils, and order each layer by layer. A
//  cell's neighbours are then a few streams through memory.
//  NOLINTNEXTLINE(misc-no-recursion): each call halves the cells
void orderInPencils(
    const Mesh& mesh, const std::vector<Vec3>& centres, Cells first, Cells last)
{
    if (first == last)
    {
        return;
    }
    const Box box(mesh, centres, first, last);
    if (static_cast<double>(last - first) <= cellsInALayer * box.nLayers)
    {
        std::vector<std::pair<std::tuple<double, double, double>, Index>>
            places;
        places.reserve(last - first);
        for (auto cell = first; cell != last; ++cell)
        {
            places.emplace_back(box.place(centres[*cell]), *cell);
        }
        std::sort(places.begin(), places.end());
        std::transform(
            places.begin(), places.end(), first,
            [](const auto& place) { return place.second; });
        return;
    }
    const auto middle = first + (last - first) / 2;
    std::nth_element(
        first, middle, last,
        [&, axis = box.axes[1]](Index a, Index b) {
            return std::pair(centres[a].*axis, a)
                   < std::pair(centres[b].*axis, b);
        });
    orderInPencils(mesh, centres, first, middle);
    orderInPencils(mesh, centres, middle, last);
}

} // namespace

OrderedMesh::OrderedMesh(const Mesh& mesh)
    : mesh_(mesh), original_(mesh.nCells()), renumbered_(mesh.nCells())
{
    std::iota(original_.begin(), original_.end(), 0);
    std::vector<Vec3> centres(mesh.nCells());
    std::transform(
        original_.begin(), original_.end(), centres.begin(),
        [&](Index cell) { return mesh.centre(cell); });
    orderInPencils(mesh, centres, original_.begin(), original_.end());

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
