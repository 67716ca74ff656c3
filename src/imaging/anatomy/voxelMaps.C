// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMaps.H"

#include "VoxelAverage.H"

namespace mri
{

VoxelMap MapPlacement::operator()(NiftiVolume volume) const
{
    const ImageGrid grid =
        caseIsLps ? Placement::otherPatientAxes().inCase(volume.grid)
                  : volume.grid;
    const auto step = [&](int axis)
    { return grid.spacing[axis] * (scan.axes * grid.direction(axis)); };
    return {
        grid.size,
        scan.axes * (grid.firstCentre() - scan.centre),
        {step(0), step(1), step(2)},
        std::move(volume.values)};
}

std::vector<std::pair<std::size_t, float>>
fluidShares(const TissueGrid& grid, const Mesh& mesh, const Communicator& ranks)
{
    // Only the voxels about the mesh are looked at
    ImageGrid near;
    near.axes = grid.directions;
    std::array<Index, 3> first{};
    for (const int n : {0, 1, 2})
    {
        Interval extent;
        for (Index cell = 0; cell < mesh.nCells(); ++cell)
        {
            const double centre = dot(mesh.centre(cell), near.direction(n));
            extent.include(Interval{centre, centre}.widened(
                4
                * std::sqrt(std::abs(
                    dot(near.direction(n),
                        mesh.spread(cell) * near.direction(n))))));
        }
        const TissueGrid::Axis& axis = grid.axes[n];
        const auto indexOf = [&](double place, double more)
        {
            return static_cast<Index>(std::clamp(
                (place - axis.first) / axis.spacing + more, 0.0,
                1.0 * axis.count));
        };
        first[n] = indexOf(-ranks.maxOf(-extent.low), 0);
        near.size[n] = indexOf(ranks.maxOf(extent.high), 2) - first[n];
        near.spacing[n] = axis.spacing;
    }
    if (near.nVoxels() == 0)
    {
        return {};
    }
    near.startAt(
        grid.placeOf({1.0 * first[0], 1.0 * first[1], 1.0 * first[2]}));
    const Flow atRest;
    std::vector<double> fractions =
        VoxelAverage(mesh, atRest, near, false).fraction;
    ranks.sum(fractions.data(), sizeOf(fractions));

    std::vector<std::pair<std::size_t, float>> shares;
    for (std::size_t voxel = 0; voxel < fractions.size(); ++voxel)
    {
        if (fractions[voxel] > 0)
        {
            const auto [i, j, k] = near.indicesOf(voxel);
            shares.emplace_back(
                first[0] + i + grid.axes[0].count * (first[1] + j)
                    + static_cast<std::size_t>(grid.nInLayer())
                          * (first[2] + k),
                fractions[voxel]);
        }
    }
    return shares;
}

} // namespace mri
