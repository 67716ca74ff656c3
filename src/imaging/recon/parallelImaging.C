// SPDX-License-Identifier: GPL-3.0-or-later

#include "parallelImaging.H"

#include "AddedNoise.H"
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

std::vector<double> rootSumOfSquares(const CoilImages& coils)
{
    std::vector<double> sizes(coils.front().size());
    for (const std::vector<Complex>& coil : coils)
    {
        std::transform(
            sizes.begin(), sizes.end(), coil.begin(), sizes.begin(),
            [](double size, const Complex& value)
            { return std::hypot(size, std::abs(value)); });
    }
    return sizes;
}

//- Maps that are zero outside the object keep noise out of it. ecalib would
//  find the object by eigenvalues above 0.8, which cuts the rim off a dim
//  vessel. So a lower bound is taken, and all counts that the calibration lines
//  show brighter than their own ringing.
std::vector<bool> findObject(
    const TemporaryFolder& folder, const ImageGrid& grid,
    const std::array<Index, 3>& region)
{
    const auto resize =
        [](const std::array<Index, 3>& size, const char* from, const char* to)
    {
        return std::vector<std::string>{
            "bart", "resize",      "-c", "0", text(size[0]), "1", text(size[1]),
            "2",    text(size[2]), from, to};
    };
    for (const std::vector<std::string>& command :
         {resize(region, "kspace", "centre"),
          resize(grid.size, "centre", "padded"),
          {"bart", "fft", "-i", "7", "padded", "blurred"},
          {"bart", "rss", "8", "blurred", "rough"}})
    {
        runTool(folder.path(), command, "bart");
    }
    const auto rough = CflArray::read(folder / "rough", grid.nVoxels()).values;
    const auto eigenvalues =
        CflArray::read(folder / "eigenvalues", grid.nVoxels()).values;
    float brightest = 0;
    for (const std::complex<float>& value : rough)
    {
        brightest = std::max(brightest, value.real());
    }
    std::vector<bool> isInObject(rough.size());
    for (std::size_t voxel = 0; voxel < rough.size(); ++voxel)
    {
        isInObject[voxel] = std::abs(eigenvalues[voxel]) > 0.5
                            || rough[voxel].real() > 0.1 * brightest;
    }
    return isInObject;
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

bool skipsLines(const KSpace& kSpace, const ScanLayout& layout)
{
    // An elliptical scan leaves out a fifth of the lines, and folds nothing
    return skippedShare(kSpace, layout)
           >= (layout.image.size[2] > 1 ? 0.3 : 0.01);
}

ParallelImaging::ParallelImaging(
    const ImageData& first, const ScanLayout& layout,
    const ReconOptions& options, const CoilImages& trueMaps)
    : layout_(layout), options_(options)
{
    const CoilImages plain = coilImages(first.sets.front(), layout);
    const std::vector<double> sizes = rootSumOfSquares(plain);
    const double peak = *std::max_element(sizes.begin(), sizes.end());
    gain_ = peak > 0 ? 1 / peak : 1;

    keepMaps(
        !trueMaps.empty() ? trueMaps
        : plain.size() == 1
            ? CoilImages{std::vector<Complex>(layout.encoded.nVoxels(), 1)}
            : estimateMaps(first));

    // The best quadratic penalty is the power of the noise over the image's,
    // which is on average about a third of that of its peak.
    // Errors of the maps act like noise, which sets the least penalty.
    const bool compressed = options.method == ReconOptions::Method::compressed;
    const double least = layout.kSpace.cartesian ? 3e-3 : 1e-4;
    const double ofNoise = 2 * std::pow(gain_ * noiseOfFullScan(), 2);
    weight_ = options.regularization > 0 ? options.regularization
              : compressed               ? 1e-3
                                         : std::clamp(3 * ofNoise, least, 1.0);
}

double ParallelImaging::noiseOfFullScan() const
{
    return layout_.encoded.noiseOfVoxel(options_.noise);
}

void ParallelImaging::keepMaps(CoilImages maps)
{
    const std::vector<double> sizes = rootSumOfSquares(maps);
    CflArray array;
    for (std::vector<Complex>& coil : maps)
    {
        for (std::size_t voxel = 0; voxel < coil.size(); ++voxel)
        {
            coil[voxel] /= sizes[voxel] > 0 ? sizes[voxel] : 1;
            array.values.emplace_back(coil[voxel]);
        }
    }
    array.write(folder_ / "maps", sizesOf(layout_.encoded, maps.size()));
    maps_ = std::move(maps);
}

CoilImages ParallelImaging::estimateMaps(const ImageData& first) const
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
        invertOffGrid(folder_, grid);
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
        {"bart", "ecalib", "-m", "1", "-c", "0", "-k", shape(kernel), "-r",
         shape(region), "kspace", "maps", "eigenvalues"},
        "bart");
    const std::vector<bool> isInObject = findObject(folder_, grid, region);
    const CflArray found =
        CflArray::read(folder_ / "maps", grid.nVoxels() * source.coils.size());
    CoilImages maps(source.coils.size());
    for (std::size_t n = 0; n < found.values.size(); ++n)
    {
        maps[n / grid.nVoxels()].emplace_back(
            isInObject[n % grid.nVoxels()] ? found.values[n] : 0.0F);
    }
    return maps;
}

std::vector<Complex> ParallelImaging::noisierImage(KSpace kSpace) const
{
    // With no identity, this differs from all noise that the scan has
    AddedNoise{options_.noise, 1, options_.correlation}.addTo(kSpace);
    return image(kSpace);
}

std::vector<Complex>
ParallelImaging::imageOf(const std::vector<double>& object, KSpace like) const
{
    for (std::size_t coil = 0; coil < maps_.size(); ++coil)
    {
        const std::vector<Complex> all = encode(object, maps_[coil], layout_);
        std::transform(
            all.begin(), all.end(), like.coils[coil].begin(),
            like.coils[coil].begin(),
            [](const Complex& value, const Complex& acquired)
            { return acquired == 0.0 ? 0 : value; });
    }
    return image(like);
}

std::vector<Complex> ParallelImaging::image(const KSpace& kSpace) const
{
    writeForBart(folder_, kSpace, layout_, gain_);
    const bool compressed = options_.method == ReconOptions::Method::compressed;

    // Wavelets are not shifted at random, so that all sets are treated alike
    std::vector<std::string> command{
        "bart", "pics",        "-w",
        "1",    "-i",          "100",
        "-r",   text(weight_), compressed ? "-l1" : "-l2",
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
