// SPDX-License-Identifier: GPL-3.0-or-later

#include "GridCells.H"

#include "eigenTypes.H"
#include "hostFormulas.H"
#include "numbersBelow.H"

namespace mri
{
namespace
{

//- Cells between the edge of the grid and the mesh
constexpr Index margin = 4;

constexpr Index edge = GridView::blockCells;

Index placeInBlock(const GridCells::Place& place)
{
    return place[0] % edge
           + edge * (place[1] % edge + edge * (place[2] % edge));
}

//- Where faces are warped, the cell that a walk ends in depends on where it
//  began. So the order of the walks may not follow that of the cells, which
//  depends on the ranks.
std::vector<Index> orderedByPlace(const Polyhedra& mesh)
{
    std::vector<double> heights;
    heights.reserve(mesh.size());
    for (const CellFrame& frame : mesh.frames)
    {
        heights.push_back(obliqueHeight(frame.centre));
    }
    std::vector<Index> order = numbersBelow(mesh.size());
    std::sort(
        order.begin(), order.end(),
        [&](Index a, Index b) { return heights[a] < heights[b]; });
    return order;
}

} // namespace

GridCells::GridCells(const PathLayout& layout, double spacing) : layout_(layout)
{
    // Whole cells span the mesh, so a duct along the axes is met exactly. The
    // offset keeps rounding from deciding between two cells of the mesh.
    constexpr double offset = 1.318e-4;
    const Eigen::Vector3d size = toEigen(layout.bounds.size());
    Eigen::Vector3d edges;
    Eigen::Vector3d perMetre;
    double nBlocks = 1;
    for (int axis = 0; axis < 3; ++axis)
    {
        view.isFlat[axis] = layout.axes.isFlat[axis];
        const double count =
            view.isFlat[axis] ? 1 : std::ceil(size[axis] / spacing - offset);
        edges[axis] = size[axis] / std::max(count, 1.0);
        perMetre[axis] = view.isFlat[axis] ? 0 : 1 / edges[axis];
        view.nBlocks[axis] = static_cast<Index>(count + 2 * margin) / edge + 1;
        nBlocks *= view.nBlocks[axis];
    }
    if (nBlocks > 5e8)
    {
        throw Error("the mesh's bounding box is too large for the particles' "
                    "grid. Raise numerics/gridSize");
    }
    const Eigen::Matrix3d axes = toEigen(layout.axes.rows);
    view.toScan = toTensor3(axes.transpose() * edges.asDiagonal());
    toGrid = toTensor3(perMetre.asDiagonal() * axes);
    view.origin = toVec3(
        axes.transpose()
        * (toEigen(layout.bounds.low) + (0.5 + offset - margin) * edges));
    blockStart_.assign(static_cast<std::size_t>(nBlocks), -1);

    fillFluid();
    if (cells.empty())
    {
        throw Error("the particles' grid misses the fluid. Lower "
                    "numerics/gridSize");
    }
    for (int layer = 1; layer <= 3; ++layer)
    {
        sort();
        addLayer(layer);
    }
    sort();
}

Index GridCells::blockOf(const Place& place) const
{
    return place[0] / edge
           + view.nBlocks[0]
                 * (place[1] / edge + view.nBlocks[1] * (place[2] / edge));
}

Index GridCells::find(Place place) const
{
    for (int axis = 0; axis < 3; ++axis)
    {
        place[axis] = view.isFlat[axis] ? margin : place[axis];
        if (place[axis] < 0 || place[axis] >= edge * view.nBlocks[axis])
        {
            return -1;
        }
    }
    const Index start = blockStart_[blockOf(place)];
    return start < 0 ? -1 : numbers_[start + placeInBlock(place)];
}

Vec3 GridCells::positionOf(const Place& place, const Vec3& offset) const
{
    return view.origin
           + view.toScan
                 * (Vec3{1.0 * place[0], 1.0 * place[1], 1.0 * place[2]}
                    + offset);
}

void GridCells::add(const Cell& cell)
{
    Index& start = blockStart_[blockOf(cell.place)];
    if (start < 0)
    {
        start = sizeOf(numbers_);
        numbers_.resize(start + edge * edge * edge, -1);
    }
    numbers_[start + placeInBlock(cell.place)] = sizeOf(cells);
    cells.push_back(cell);
}

void GridCells::sort()
{
    std::vector<Cell> sorted;
    sorted.reserve(cells.size());
    for (const Index start : blockStart_)
    {
        for (Index n = 0; start >= 0 && n < edge * edge * edge; ++n)
        {
            if (Index& number = numbers_[start + n]; number >= 0)
            {
                sorted.push_back(cells[number]);
                number = sizeOf(sorted) - 1;
            }
        }
    }
    cells = std::move(sorted);
}

void GridCells::fillFluid()
{
    const CellsView mesh = layout_.cells.view();
    const auto tryFrom = [&](const Vec3& from, Index meshCell, const Place& to)
    {
        if (find(to) >= 0)
        {
            return;
        }
        const Vec3 centre = positionOf(to);
        const onHost::Walk walk(mesh, from, meshCell, centre - from);

        // The planes of warped faces may leave a gap to slip through, and the
        // flood would then fill all the space outside
        const Vec3 onAxes = layout_.axes.rows * centre;
        const Bounds& ofCell = layout_.cells.cells[walk.cell].bounds;
        const Vec3 slack = 0.25 * ofCell.size();
        if (walk.wall < 0 && walk.exit < 0 && layout_.bounds.holds(onAxes)
            && Bounds{ofCell.low - slack, ofCell.high + slack}.holds(onAxes))
        {
            add({to, Site::fluid, false, centre, walk.cell});
        }
    };

    // Each of the mesh's cells may start a lumen of its own
    std::size_t done = 0;
    for (const Index meshCell : orderedByPlace(layout_.cells))
    {
        if (layout_.cells.cells[meshCell].isTissue)
        {
            continue;
        }
        const Vec3 centre = layout_.cells.frames[meshCell].centre;
        const Eigen::Array3d at = toEigen(toGrid * (centre - view.origin));
        Place nearest{};
        for (int axis = 0; axis < 3; ++axis)
        {
            nearest[axis] = view.isFlat[axis]
                                ? margin
                                : static_cast<Index>(std::lround(at[axis]));
        }
        tryFrom(centre, meshCell, nearest);
        for (; done < cells.size(); ++done)
        {
            const Cell from = cells[done];
            for (int side = 0; side < 6; ++side)
            {
                Place next = from.place;
                next[side / 2] += side % 2 ? 1 : -1;
                tryFrom(from.anchor, from.meshCell, next);
            }
        }
    }
}

//- Fluxes reach one layer beyond a wall, two once they are sharpened, and their
//  splines a third. Particles pass the first layer beyond an opening, and need
//  two more for that.
void GridCells::addLayer(int layer)
{
    const CellsView mesh = layout_.cells.view();
    for (Index number = 0, end = sizeOf(cells); number < end; ++number)
    {
        const Cell from = cells[number];
        if (layer > 1 && from.site == Site::fluid)
        {
            continue;
        }
        forEachNeighbour(
            from.place,
            [&](const Place& place)
            {
                const Index found = find(place);
                if (found >= 0 && found < end)
                {
                    return;
                }
                cells[number].isBorder = true;
                if (found >= 0)
                {
                    return;
                }
                const onHost::Walk walk(
                    mesh, from.anchor, from.meshCell,
                    positionOf(place) - from.anchor);
                Cell cell{place, Site::wall, true, walk.place, walk.cell};
                if (walk.exit >= 0)
                {
                    cell.site = layer == 1 ? Site::opening : Site::away;
                    cell.entering =
                        mesh.details[mesh.faces[walk.exit].detail].z;
                }
                add(cell);
            });
    }
}

} // namespace mri
