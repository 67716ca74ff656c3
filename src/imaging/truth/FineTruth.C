// SPDX-License-Identifier: GPL-3.0-or-later

#include "FineTruth.H"

#include "Error.H"
#include "MeanFields.H"
#include "SmoothVelocity.H"
#include "cellsAtVoxels.H"

namespace mri
{

static ImageGrid
refined(const ImageGrid& image, int refinement, FineTruth::Alignment alignment)
{
    ImageGrid grid = image;
    Vec3 first = image.firstCentre();
    for (int axis = 0; axis < 3 && image.size[axis] > 1; ++axis)
    {
        grid.size[axis] *= refinement;
        grid.spacing[axis] /= refinement;
        if (alignment == FineTruth::Alignment::nested)
        {
            first += (grid.spacing[axis] - image.spacing[axis]) / 2
                     * image.direction(axis);
        }
    }
    grid.startAt(first);
    return grid;
}

FineTruth::FineTruth(
    const ImageSeries& series, const SeriesTruth& truth, int refinement,
    Alignment alignment)
    : grid(refined(series.grid, refinement, alignment))
{
    // With its three components and the mask, this takes 8 GB
    constexpr std::size_t mostValues = 500'000'000;
    const std::size_t nValues = grid.nVoxels() * series.frames.size();
    if (nValues > mostValues)
    {
        throw Error(
            "-refine ", refinement, " gives ", nValues,
            " voxels in all frames, and at most ", mostValues, " are allowed");
    }
    mask.resize(nValues);
    velocity.fill(mask);

    MeanFields fields(truth.whole.mesh, truth.whole.flow);
    std::vector<Index> cells;
    std::optional<SmoothVelocity> smooth;
    for (std::size_t frame = 0; frame < series.frames.size(); ++frame)
    {
        if (frame == 0 || truth.whole.meshAt)
        {
            cells = cellsAtVoxels(truth.meshOf(frame), grid);
            std::vector<Index> used;
            std::copy_if(
                cells.begin(), cells.end(), std::back_inserter(used),
                [](Index cell) { return cell >= 0; });
            smooth.emplace(truth.meshOf(frame), truth.survey(), used);
        }
        smooth->fit(fields(fieldShares(
            truth.whole.flow,
            {truth.whole.startTime + series.times[frame].mean})));
        for (std::size_t voxel = 0; voxel < cells.size(); ++voxel)
        {
            if (cells[voxel] < 0)
            {
                continue;
            }
            const std::size_t n = frame * cells.size() + voxel;
            const Vec3 onAxes =
                grid.axes * smooth->at(cells[voxel], grid.centreOf(voxel));
            mask[n] = 1;
            for (int axis = 0; axis < 3; ++axis)
            {
                velocity[axis][n] = static_cast<float>(along(onAxes, axis));
            }
        }
    }
}

} // namespace mri
