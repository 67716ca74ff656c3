// SPDX-License-Identifier: GPL-3.0-or-later

// What the mesh's walls leave of the faces and cells of a PathGrid.

#include "PathGrid.H"

#include "ProgressLog.H"
#include "eigenTypes.H"
#include "hostFormulas.H"

#include <omp.h>

namespace mri
{
namespace
{

//- A cut face or cell is tried at these offsets on each of its axes [cells]
constexpr std::array trials{-1.0 / 3, 0.0, 1.0 / 3};

onHost::Walk
walkTo(const PathLayout& layout, const GridCells::Cell& from, const Vec3& to)
{
    return {layout.cells.view(), from.anchor, from.meshCell, to - from.anchor};
}

Vec3 along(int axis, double length)
{
    return toVec3(length * Eigen::Vector3d::Unit(axis % 3));
}

} // namespace

void PathGrid::findFaces(const PathLayout& layout, const GridCells& grid)
{
    const Phase phase("Cutting the particles' grid at the walls");
    faces_.resize(3 * grid.cells.size());
#pragma omp parallel for num_threads(nThreads_) schedule(dynamic, 4096)
    for (std::size_t number = 0; number < faces_.size(); ++number)
    {
        if (number % 4096 == 0 && omp_get_thread_num() == 0)
        {
            phase.reach(static_cast<double>(number) / sizeOf(faces_));
        }
        const GridCells::Cell& above = grid.cells[number / 3];
        const auto axis = static_cast<int>(number % 3);
        GridCells::Place place = above.place;
        --place[axis];
        Face& face = faces_[number];
        face.below = grid.view.isFlat[axis] ? -1 : grid.find(place);
        if (face.below < 0)
        {
            continue;
        }

        // A baffle may lie between two cells of fluid
        const GridCells::Cell& below = grid.cells[face.below];
        if (above.site == Site::fluid && below.site == Site::fluid
            && above.meshCell != below.meshCell
            && walkTo(layout, above, below.anchor).wall >= 0)
        {
            continue;
        }

        const GridCells::Cell& from = below.site < above.site ? below : above;
        Vec3 centre = along(axis, -0.5);
        face.wet = 1;
        if (above.isBorder && below.isBorder)
        {
            Vec3 sum;
            int nWet = 0;
            for (int n = 0; n < 9; ++n)
            {
                const Vec3 offset = centre + along(axis + 1, trials[n % 3])
                                    + along(axis + 2, trials[n / 3]);
                const Vec3 tried = grid.positionOf(above.place, offset);
                if (walkTo(layout, from, tried).wall < 0)
                {
                    sum += offset;
                    ++nWet;
                }
            }
            face.wet = static_cast<float>(nWet) / 9;
            centre = nWet > 0 ? (1.0 / nWet) * sum : centre;
        }

        // Beyond an opening, the velocity stays as it is there
        const onHost::Walk walk =
            walkTo(layout, from, grid.positionOf(above.place, centre));
        face.box = layout.boxes.means.boxOf[walk.cell];
        Eigen::Map<Eigen::Vector3f>(face.position.data()) =
            toEigen(walk.place).cast<float>();
    }
}

void PathGrid::findVolumes(const PathLayout& layout, const GridCells& grid)
{
    wet_.assign(grid.cells.size(), 0);
    for (std::size_t face = 0; face < faces_.size(); ++face)
    {
        wet_[face / 3] += faces_[face].wet;
        wet_[std::max(faces_[face].below, 0)] += faces_[face].wet;
    }
    const auto nFaces = static_cast<float>(
        2 * std::count(grid.view.isFlat, grid.view.isFlat + 3, false));

    density.assign(grid.cells.size(), 1);
    for (std::size_t number = 0; number < grid.cells.size(); ++number)
    {
        const GridCells::Cell& cell = grid.cells[number];
        wet_[number] /= nFaces;
        boxes_.push_back(layout.boxes.means.boxOf[cell.meshCell]);
        rows_.push_back(
            wet_[number] > 0 && !cell.isBeyondOpening() ? nRows_++ : -1);

        int nEmpty = 0;
        for (int n = 0; layout.slips && cell.isBorder && n < 27; ++n)
        {
            const Vec3 offset{trials[n % 3], trials[n / 3 % 3], trials[n / 9]};
            const Index wall =
                walkTo(layout, cell, grid.positionOf(cell.place, offset)).wall;
            nEmpty += wall >= 0 && !layout.cells.shapes[wall].noSlip ? 1 : 0;
        }
        density[number] -= static_cast<float>(nEmpty) / 27;
    }
}

void PathGrid::findOpenings(const GridCells& grid, Backend& backend)
{
    std::vector<GridOpening> list;
    for (std::size_t face = 0; face < faces_.size(); ++face)
    {
        if (faces_[face].wet == 0)
        {
            continue;
        }
        const GridCells::Cell& above = grid.cells[face / 3];
        const GridCells::Cell& below = grid.cells[faces_[face].below];
        if (above.isBeyondOpening() != below.isBeyondOpening())
        {
            const auto axis = static_cast<int>(face % 3);
            const auto [i, j, k] = above.place;
            openings.push_back({face, below.isBeyondOpening() ? 1 : -1});
            list.push_back(
                {Vec3{1.0 * i, 1.0 * j, 1.0 * k} + along(axis, -0.5), axis,
                 (below.isBeyondOpening() ? below : above).entering});
        }
    }
    openingsOnBackend = Buffer<GridOpening>(backend, list);
}

} // namespace mri
