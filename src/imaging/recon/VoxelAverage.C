// SPDX-License-Identifier: GPL-3.0-or-later

#include "VoxelAverage.H"
#include "cellShape.H"

#include <algorithm>

namespace mri
{

VoxelAverage::VoxelAverage(
    const Mesh& mesh, const Flow& flow, const ImageGrid& grid, bool projection)
    : flow_(flow), volumes_(grid.nVoxels())
{
    // In voxels, from the corner of the grid
    const Vec3 origin = grid.firstCentre();
    const auto inVoxels = [&](const Vec3& offset)
    {
        const Vec3 along = grid.axes * offset;
        return Vec3{
            along.x / grid.spacing[0], along.y / grid.spacing[1],
            projection ? 0 : along.z / grid.spacing[2]};
    };
    const Vec3 size{1.0 * grid.size[0], 1.0 * grid.size[1], 1.0 * grid.size[2]};
    const auto within = [&](const Vec3& place, const Vec3& margin)
    {
        return cmptMax(place + margin, {}) == place + margin
               && cmptMin(place - margin, size) == place - margin;
    };

    // Each cell is stood in for by points that fill its equivalent box evenly
    const CellFaces cellFaces(mesh);
    std::map<std::size_t, double> parts;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        const Vec3 centre =
            inVoxels(mesh.centre(cell) - origin) + Vec3{0.5, 0.5, 0.5};
        std::array<Vec3, 3> edges = equivalentEdges(mesh, cellFaces, cell);
        std::transform(edges.begin(), edges.end(), edges.begin(), inVoxels);
        const Vec3 reach =
            0.5 * (cmptMag(edges[0]) + cmptMag(edges[1]) + cmptMag(edges[2]));
        if (!within(centre, reach))
        {
            continue;
        }

        // Points follow the R3 sequence, which no grid falls into step with
        const auto nPoints = static_cast<Index>(
            std::clamp(2000 * maxMag(reach), 200.0, 20000.0));
        parts.clear();
        for (Index n = 0; n < nPoints; ++n)
        {
            const auto share = [n](double step)
            { return std::fmod(0.5 + step * n, 1) - 0.5; };
            const Vec3 place = centre + share(0.8191725134) * edges[0]
                               + share(0.6710436067) * edges[1]
                               + share(0.5497004779) * edges[2];
            if (within(place, {-1e-9, -1e-9, -1e-9}))
            {
                parts[grid.index(
                    static_cast<Index>(place.x), static_cast<Index>(place.y),
                    static_cast<Index>(place.z))] +=
                    mesh.volume(cell) / nPoints;
            }
        }
        for (const auto& [voxel, volume] : parts)
        {
            overlaps_.push_back({cell, voxel, volume});
            volumes_[voxel] += volume;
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

std::vector<Vec3> VoxelAverage::velocity(const std::vector<double>& times)
{
    std::vector<Vec3> mean(volumes_.size());
    for (const double time : times)
    {
        const FlowBlend blend = flow_.at(time);
        for (int term = 0; term < maxFlowFields; ++term)
        {
            if (blend.weights[term] != 0)
            {
                const std::vector<Vec3>& average =
                    averageOf(blend.fields[term]);
                for (std::size_t voxel = 0; voxel < mean.size(); ++voxel)
                {
                    mean[voxel] +=
                        (blend.weights[term] / sizeOf(times)) * average[voxel];
                }
            }
        }
    }
    return mean;
}

} // namespace mri
