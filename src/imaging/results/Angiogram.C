// SPDX-License-Identifier: GPL-3.0-or-later

#include "Angiogram.H"

#include "Report.H"
#include "imageFiles.H"
#include "pictures.H"

namespace mri
{

//- The largest value along one axis, with the other two to the right and
//  upwards
static View projectionOf(
    const ImageGrid& grid, const std::vector<float>& values,
    const std::array<int, 2>& axes)
{
    const auto [right, up] = axes;
    View view;
    view.title = text("MIP (M0), ", axisNames[right], '-', axisNames[up]);
    view.axes = axes;
    view.size = {grid.size[right], grid.size[up]};
    view.spacing = {grid.spacing[right], grid.spacing[up]};
    view.values.resize(static_cast<std::size_t>(view.size[0]) * view.size[1]);
    for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
    {
        const std::array<Index, 3> place = grid.indicesOf(voxel);
        float& largest = view.values[place[right] + view.size[0] * place[up]];
        largest = std::max(largest, values[voxel]);
    }
    view.limit = std::max(
        *std::max_element(view.values.begin(), view.values.end()), 1e-30F);
    return view;
}

void Angiogram::add(const ImageSeries& series)
{
    if (series.grid.size[2] > 1 && !series.measuresVelocity()
        && series.frames.front()->contrast == 0)
    {
        const auto& magnitude = series.images.front().magnitude;
        slabs_.push_back({series.grid, {magnitude.begin(), magnitude.end()}});
    }
}

Angiogram::Slab Angiogram::joined() const
{
    const ImageGrid& first = slabs_.front().grid;
    std::vector<Index> starts;
    starts.reserve(slabs_.size());
    for (const Slab& slab : slabs_)
    {
        starts.push_back(
            nearestIndices(first.inVoxels(slab.grid.firstCentre()))[2]);
    }
    const auto [lowest, highest] =
        std::minmax_element(starts.begin(), starts.end());

    // The outer sides lose as many layers as the inner ones do
    const Index length = *highest - *lowest;
    const Index margin =
        length > 0
            ? std::max(first.size[2] - length / (sizeOf(starts) - 1), 0) / 2
            : 0;
    const Index start = *lowest + margin;

    Slab whole{first, {}};
    whole.grid.size[2] += length - 2 * margin;
    whole.grid.startAt(
        first.firstCentre() + (start * first.spacing[2]) * first.axes.z);
    whole.magnitude.resize(whole.grid.nVoxels());
    for (Index layer = 0; layer < whole.grid.size[2]; ++layer)
    {
        const auto distance = [&](Index ofSlab) {
            return std::abs(start + layer - ofSlab - (first.size[2] - 1) / 2.0);
        };
        const auto nearest = std::min_element(
            starts.begin(), starts.end(),
            [&](Index a, Index b) { return distance(a) < distance(b); });
        const Index inSlab = start + layer - *nearest;
        if (inSlab >= 0 && inSlab < first.size[2])
        {
            std::copy_n(
                &slabs_[nearest - starts.begin()]
                     .magnitude[first.index(0, 0, inSlab)],
                first.index(0, 0, 1),
                &whole.magnitude[first.index(0, 0, layer)]);
        }
    }
    return whole;
}

void Angiogram::write(const SeriesFiles& files) const
{
    if (slabs_.empty())
    {
        return;
    }
    const Slab whole = joined();
    files.optional.attempt(
        "NIfTI files",
        [&]
        {
            const VoxelOrder& order = files.options.voxelOrder;
            writeNifti(
                files.folder + "angiogram.nii",
                files.inNifti().inCase(order.gridOf(whole.grid)),
                order.valuesOf(whole.grid, whole.magnitude), 0);
        });

    Sheet sheet{{}, 3};
    for (const std::array<int, 2>& axes : {std::array{0, 2}, {1, 2}, {0, 1}})
    {
        sheet.views.push_back(projectionOf(whole.grid, whole.magnitude, axes));
    }
    files.optional.attempt(
        "pictures",
        [&]
        {
            writePicture(files.folder + "projections.png", sheet);
            if (files.report)
            {
                files.report->addMap(
                    "projections",
                    "Maximum intensity projections of the magnitude, through "
                    "all slabs.",
                    sheet);
            }
        });
}

} // namespace mri
