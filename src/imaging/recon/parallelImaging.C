// SPDX-License-Identifier: GPL-3.0-or-later

#include "parallelImaging.H"

#include "Error.H"
#include "Interval.H"

namespace mri
{
namespace
{

//- How many lines about the centre are all there, on an axis
Index fullLines(const KSpace& kSpace, const ScanLayout& layout, int axis)
{
    const KSpaceGrid& grid = layout.kSpace;
    const auto acquired = [&](Index offset)
    {
        std::array<Index, 3> line{0, grid.indexOf({}, 1), grid.indexOf({}, 2)};
        line[axis] += offset;
        return line[axis] >= 0 && line[axis] < grid.size[axis]
               && kSpace.lineCounts[line[1] + grid.size[1] * line[2]] > 0;
    };
    Index count = 0;
    while (acquired(count % 2 ? -(count + 1) / 2 : count / 2))
    {
        ++count;
    }
    return count;
}

} // namespace

double skippedShare(const KSpace& kSpace, const ScanLayout& layout)
{
    Interval lines;
    Interval partitions;
    double count = 0;
    for (Index n = 0; n < sizeOf(kSpace.lineCounts); ++n)
    {
        if (kSpace.lineCounts[n] > 0)
        {
            const Index partition = n / layout.encoded.size[1];
            lines.include(n % layout.encoded.size[1]);
            partitions.include(partition);
            ++count;
        }
    }
    return count > 0
               ? 1 - count / ((lines.length() + 1) * (partitions.length() + 1))
               : 0;
}

ParallelImaging::ParallelImaging(
    const ImageData& first, const ScanLayout& layout,
    const ReconOptions& options, const CoilImages& trueMaps)
    : layout_(layout), options_(options)
{
    const CoilImages plain = coilImages(first.sets.front(), layout);
    double peak = 0;
    for (std::size_t voxel = 0; voxel < plain.front().size(); ++voxel)
    {
        double squares = 0;
        for (const std::vector<Complex>& coil : plain)
        {
            squares += std::norm(coil[voxel]);
        }
        peak = std::max(peak, std::sqrt(squares));
    }
    gain_ = peak > 0 ? 1 / peak : 1;

    if (!trueMaps.empty() || plain.size() == 1)
    {
        writeMaps(
            trueMaps.empty()
                ? CoilImages{std::vector<Complex>(layout.encoded.nVoxels(), 1)}
                : trueMaps);
        return;
    }
    estimateMaps(first);
}

void ParallelImaging::writeMaps(const CoilImages& maps)
{
    std::vector<double> sizes(maps.front().size(), 1e-300);
    for (const std::vector<Complex>& coil : maps)
    {
        std::transform(
            sizes.begin(), sizes.end(), coil.begin(), sizes.begin(),
            [](double size, const Complex& value)
            { return std::hypot(size, std::abs(value)); });
    }
    CflArray array;
    for (const std::vector<Complex>& coil : maps)
    {
        std::transform(
            coil.begin(), coil.end(), sizes.begin(),
            std::back_inserter(array.values),
            [](const Complex& value, double size)
            { return std::complex<float>(value / size); });
    }
    array.write(folder_ / "maps", sizesOf(layout_.encoded, maps.size()));
}

void ParallelImaging::estimateMaps(const ImageData& first)
{
    constexpr Index usualRegion = 24;
    constexpr Index fewestLines = 6;
    const ImageGrid& grid = layout_.encoded;
    const KSpace& source =
        first.calibration ? *first.calibration : first.sets.front();
    writeForBart(folder_, source, layout_, gain_);
    std::array<Index, 3> region{};
    for (int axis = 0; axis < 3; ++axis)
    {
        region[axis] = std::min(
            usualRegion, axis > 0 && layout_.kSpace.cartesian
                             ? fullLines(source, layout_, axis)
                             : grid.size[axis]);
        if (region[axis] < std::min(fewestLines, grid.size[axis]))
        {
            throw Error(
                "coil maps need ", fewestLines,
                " or more lines in a row at the centre of k-space, and the "
                "scan has ",
                region[axis],
                ". Acquire calibration lines, or give -maps true");
        }
    }
    const auto shape = [](const std::array<Index, 3>& sizes)
    { return text(sizes[0], ':', sizes[1], ':', sizes[2]); };
    if (!layout_.kSpace.cartesian)
    {
        runTool(
            folder_.path(),
            {"bart", "nufft", "-i", "-l", "0.01", "-d", shape(grid.size),
             "trajectory", "kspace", "image"},
            "bart");
        runTool(
            folder_.path(), {"bart", "fft", "-u", "7", "image", "kspace"},
            "bart");
    }

    std::array<Index, 3> kernel{};
    std::transform(
        region.begin(), region.end(), kernel.begin(),
        [](Index size) { return std::clamp(size / 2, 1, 6); });
    runTool(
        folder_.path(),
        {"bart", "ecalib", "-m", "1", "-k", shape(kernel), "-r", shape(region),
         "kspace", "maps"},
        "bart");
}

std::vector<Complex> ParallelImaging::image(const KSpace& kSpace) const
{
    writeForBart(folder_, kSpace, layout_, gain_);
    const bool compressed = options_.method == ReconOptions::Method::compressed;
    const double weight = options_.regularization > 0 ? options_.regularization
                          : compressed                ? 1e-3
                                                      : 1e-4;

    // Wavelets are not shifted at random, so that all sets are treated alike
    std::vector<std::string> command{
        "bart", "pics",       "-w",
        "1",    "-i",         "100",
        "-r",   text(weight), compressed ? "-l1" : "-l2",
        "-n"};
    if (!layout_.kSpace.cartesian)
    {
        command.insert(command.end(), {"-e", "-t", "trajectory"});
    }
    command.insert(command.end(), {"kspace", "maps", "image"});
    runTool(folder_.path(), command, "bart");

    std::vector<Complex> values = cropped(
        CflArray::read(folder_ / "image", layout_.encoded.nVoxels())
            .values.data(),
        layout_);
    for (Complex& value : values)
    {
        value /= gain_;
    }
    return values;
}

} // namespace mri
