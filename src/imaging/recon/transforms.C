// SPDX-License-Identifier: GPL-3.0-or-later

#include "transforms.H"

#include "Error.H"
#include "fourier.H"

namespace mri
{
namespace
{

//- Call visit(index in `grid`, index in an FFT of `whole`, which has its centre
//  first) for each voxel of `grid`
template<class Visitor>
void forEachShifted(
    const ImageGrid& grid, const ImageGrid& whole, const Visitor& visit)
{
    const auto wrapped = [&](Index i, int axis)
    { return (i - grid.middle(axis) + whole.size[axis]) % whole.size[axis]; };
    for (Index k = 0; k < grid.size[2]; ++k)
    {
        for (Index j = 0; j < grid.size[1]; ++j)
        {
            for (Index i = 0; i < grid.size[0]; ++i)
            {
                visit(
                    grid.index(i, j, k),
                    whole.index(wrapped(i, 0), wrapped(j, 1), wrapped(k, 2)));
            }
        }
    }
}

CoilImages transformGrid(const KSpace& kSpace, const ScanLayout& layout)
{
    const ImageGrid& whole = layout.encoded;
    std::vector<Complex> work(whole.nVoxels());
    const double scale =
        1 / (static_cast<double>(whole.nVoxels()) * whole.voxelVolume());

    CoilImages images;
    for (const std::vector<Complex>& coil : kSpace.coils)
    {
        forEachShifted(
            whole, whole,
            [&](std::size_t centred, std::size_t shifted)
            { work[shifted] = coil[centred]; });
        transformInPlace(work, whole.size, Towards::image);
        std::vector<Complex>& image =
            images.emplace_back(layout.image.nVoxels());
        forEachShifted(
            layout.image, whole,
            [&](std::size_t centred, std::size_t shifted)
            { image[centred] = scale * work[shifted]; });
    }
    return images;
}

} // namespace

std::vector<Complex> encode(
    const std::vector<double>& object, const std::vector<Complex>& map,
    const ScanLayout& layout)
{
    const ImageGrid& whole = layout.encoded;
    std::vector<Complex> work(whole.nVoxels());
    forEachShifted(
        layout.image, whole,
        [&](std::size_t centred, std::size_t shifted)
        { work[shifted] = object[centred] * whole.voxelVolume(); });
    forEachShifted(
        whole, whole,
        [&](std::size_t centred, std::size_t shifted)
        { work[shifted] *= map[centred]; });
    transformInPlace(work, whole.size, Towards::kSpace);
    std::vector<Complex> samples(work.size());
    forEachShifted(
        whole, whole,
        [&](std::size_t centred, std::size_t shifted)
        { samples[centred] = work[shifted]; });
    return samples;
}

void writeForBart(
    const TemporaryFolder& folder, const KSpace& kSpace,
    const ScanLayout& layout, double gain)
{
    // BART works in single precision, so the scale comes first
    const ImageGrid& grid = layout.encoded;
    const double scale =
        gain / (std::sqrt(grid.nVoxels()) * grid.voxelVolume());
    CflArray samples;
    for (const std::vector<Complex>& coil : kSpace.coils)
    {
        std::transform(
            coil.begin(), coil.end(), std::back_inserter(samples.values),
            [scale](const Complex& value)
            { return std::complex<float>(scale * value); });
    }
    if (layout.kSpace.cartesian)
    {
        samples.write(folder / "kspace", sizesOf(grid, kSpace.coils.size()));
        return;
    }
    samples.write(
        folder / "kspace",
        {1, kSpace.trajectory.size(), 1, kSpace.coils.size()});
    CflArray trajectory;
    trajectory.append(kSpace.trajectory);
    trajectory.write(folder / "trajectory", {3, kSpace.trajectory.size()});
}

void invertOffGrid(const TemporaryFolder& folder, const ImageGrid& grid)
{
    // With -r, BART does not use its Toeplitz approximation, whose error
    // swamps an undersampled 3D image
    runTool(
        folder.path(),
        {"bart", "nufft", "-i", "-r", "-l", "0.01", "-d",
         text(grid.size[0], ':', grid.size[1], ':', grid.size[2]), "trajectory",
         "kspace", "image"},
        "bart");
}

std::vector<Complex>
cropped(const std::complex<float>* values, const ScanLayout& layout)
{
    const Index width = layout.image.size[0];
    std::vector<Complex> image;
    for (std::size_t row = 0; row < layout.encoded.nVoxels();
         row += layout.encoded.size[0])
    {
        const auto* const first =
            values + row + layout.encoded.middle(0) - layout.image.middle(0);
        image.insert(image.end(), first, first + width);
    }
    return image;
}

CoilImages coilImages(const KSpace& kSpace, const ScanLayout& layout)
{
    if (layout.kSpace.cartesian)
    {
        return transformGrid(kSpace, layout);
    }
    const ImageGrid& grid = layout.encoded;
    const TemporaryFolder folder;
    writeForBart(folder, kSpace, layout);
    invertOffGrid(folder, grid);
    const CflArray result =
        CflArray::read(folder / "image", grid.nVoxels() * kSpace.coils.size());
    CoilImages images;
    for (std::size_t coil = 0; coil < kSpace.coils.size(); ++coil)
    {
        images.push_back(
            cropped(&result.values[coil * grid.nVoxels()], layout));
    }
    return images;
}

std::vector<double> lineShares(
    std::vector<Complex> first, std::vector<Complex> second,
    const ImageGrid& grid)
{
    transformInPlace(first, grid.size, Towards::kSpace);
    transformInPlace(second, grid.size, Towards::kSpace);
    std::vector<double> shares(grid.nVoxels() / grid.size[0]);
    forEachShifted(
        grid, grid,
        [&](std::size_t centred, std::size_t shifted)
        {
            shares[centred / grid.size[0]] +=
                (first[shifted] * std::conj(second[shifted])).real();
        });
    return shares;
}

} // namespace mri
