// SPDX-License-Identifier: GPL-3.0-or-later

#include "VoxelAverage.H"

#include "CellSampler.H"

#include <algorithm>

namespace mri
{

//- The thickness of a cell of a 2D or wedge mesh that lies in the image's
//  plane; otherwise unlimited [m]
static double flatThickness(
    const Mesh& mesh, const CellFaces& cellFaces, Index cell,
    const Vec3& normal)
{
    double sides = 0;
    for (const Index n : cellFaces[cell])
    {
        const Mesh::Face face = mesh.face(n);
        const double across = std::abs(dot(face.area, normal));
        sides += face.neighbour == Mesh::closed && across > 0.9 * mag(face.area)
                     ? across
                     : 0;
    }
    return sides > 0 ? 2 * mesh.volume(cell) / sides : unlimited;
}

std::map<Index, double> fieldShares(
    const Flow& flow, const std::vector<double>& times,
    const std::vector<double>& weights)
{
    std::map<Index, double> shares;
    for (std::size_t n = 0; n < times.size(); ++n)
    {
        const FlowBlend blend = flow.at(times[n]);
        for (int term = 0; term < maxFlowFields; ++term)
        {
            if (blend.weights[term] != 0)
            {
                shares[blend.fields[term]] +=
                    blend.weights[term]
                    * (weights.empty() ? 1.0 / sizeOf(times) : weights[n]);
            }
        }
    }

    return shares;
}

VoxelAverage::VoxelAverage(
    const Mesh& mesh, const Flow& flow, const ImageGrid& grid, bool projection)
    : flow_(flow), volumes_(grid.nVoxels()), coverage(grid.nVoxels())
{
    const CellSampler sampler(mesh, grid, projection);
    std::map<std::size_t, double> parts;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        if (!sampler.reachesGrid(cell))
        {
            continue;
        }
        parts.clear();
        sampler.forEachPoint(
            cell,
            [&](const CellSampler::Point& point)
            {
                if (point.voxel)
                {
                    parts[*point.voxel] += point.volume;
                }
            });
        const double depth = std::min(
            grid.spacing[2],
            flatThickness(mesh, sampler.cellFaces, cell, grid.axes.z));
        for (const auto& [voxel, volume] : parts)
        {
            overlaps_.push_back({cell, voxel, volume});
            volumes_[voxel] += volume;
            coverage[voxel] +=
                volume / (grid.spacing[0] * grid.spacing[1] * depth);
        }
    }

    for (const double volume : volumes_)
    {
        fraction.push_back(volume / grid.voxelVolume());
    }
}

const std::vector<Vec3>& VoxelAverage::averageOf(Index field)
{
    std::vector<Vec3>& average = fields_[field];
    if (average.empty())
    {
        const std::vector<Vec3> velocity = flow_.field(field).velocity;
        average.resize(volumes_.size());
        for (const Overlap& overlap : overlaps_)
        {
            average[overlap.voxel] += (overlap.volume / volumes_[overlap.voxel])
                                      * velocity[overlap.cell];
        }
    }
    return average;
}

std::vector<Vec3> VoxelAverage::velocity(
    const std::vector<double>& times, const std::vector<double>& weights)
{
    std::vector<Vec3> mean(volumes_.size());
    for (const auto& [field, share] : fieldShares(flow_, times, weights))
    {
        const std::vector<Vec3>& average = averageOf(field);
        for (std::size_t voxel = 0; voxel < mean.size(); ++voxel)
        {
            mean[voxel] += share * average[voxel];
        }
    }
    return mean;
}

std::vector<Tensor3> VoxelAverage::stress(
    const std::vector<double>& times, const std::vector<double>& weights) const
{
    std::vector<Tensor3> mean(volumes_.size());
    for (const auto& [field, share] : fieldShares(flow_, times, weights))
    {
        const std::vector<Eddies> eddies = flow_.field(field).eddies;
        for (auto overlap = overlaps_.begin();
             !eddies.empty() && overlap != overlaps_.end(); ++overlap)
        {
            mean[overlap->voxel] =
                mean[overlap->voxel]
                + (share * overlap->volume / volumes_[overlap->voxel])
                      * eddies[overlap->cell].stress;
        }
    }
    return mean;
}

} // namespace mri
