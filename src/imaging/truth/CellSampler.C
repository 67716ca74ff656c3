// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellSampler.H"

#include "cellShape.H"

#include <algorithm>

namespace mri
{

Vec3 CellSampler::inVoxels(const Vec3& offset) const
{
    const Vec3 along = grid_.axes * offset;
    return {
        along.x / grid_.spacing[0], along.y / grid_.spacing[1],
        projection_ ? 0 : along.z / grid_.spacing[2]};
}

bool CellSampler::within(const Vec3& place, const Vec3& margin) const
{
    const Vec3 size{
        1.0 * grid_.size[0], 1.0 * grid_.size[1], 1.0 * grid_.size[2]};
    return cmptMax(place + margin, {}) == place + margin
           && cmptMin(place - margin, size) == place - margin;
}

CellSampler::Box CellSampler::boxOf(Index cell) const
{
    Box box{
        inVoxels(mesh_.centre(cell) - grid_.firstCentre())
            + Vec3{0.5, 0.5, 0.5},
        {},
        equivalentEdges(mesh_, cellFaces, cell),
        {}};
    for (int n = 0; n < 3; ++n)
    {
        box.edges[n] = inVoxels(box.edgesInMetres[n]);
        box.reach += 0.5 * cmptMag(box.edges[n]);
    }
    return box;
}

bool CellSampler::reachesGrid(Index cell) const
{
    const Box box = boxOf(cell);
    return within(box.centre, box.reach);
}

bool CellSampler::liesInGrid(Index cell) const
{
    const Box box = boxOf(cell);
    return within(box.centre, -box.reach);
}

void CellSampler::forEachPoint(
    Index cell, const std::function<void(const Point&)>& visit) const
{
    // Points follow the R3 sequence, which no grid falls into step with
    const Box box = boxOf(cell);
    const auto nPoints = static_cast<Index>(
        std::clamp(2000 * maxMag(box.reach), 200.0, 20000.0));
    const Vec3 centre = mesh_.centre(cell);
    const double volume = mesh_.volume(cell) / nPoints;
    for (Index n = 0; n < nPoints; ++n)
    {
        const auto share = [n](double step)
        { return 0.5 + step * n - std::floor(0.5 + step * n) - 0.5; };
        const Vec3 shares{
            share(0.8191725134), share(0.6710436067), share(0.5497004779)};
        const auto offset = [&](const std::array<Vec3, 3>& edges) {
            return shares.x * edges[0] + shares.y * edges[1]
                   + shares.z * edges[2];
        };
        const Vec3 place = box.centre + offset(box.edges);
        Point point{centre + offset(box.edgesInMetres), volume, {}};
        if (within(place, {-1e-9, -1e-9, -1e-9}))
        {
            point.voxel = grid_.index(
                static_cast<Index>(place.x), static_cast<Index>(place.y),
                static_cast<Index>(place.z));
        }
        visit(point);
    }
}

} // namespace mri
