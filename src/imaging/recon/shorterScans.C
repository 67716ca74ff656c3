// SPDX-License-Identifier: GPL-3.0-or-later

#include "shorterScans.H"

#include "Findings.H"
#include "Sampling.H"
#include "mriConstants.H"
#include "parallelImaging.H"

#include <utility>

namespace mri
{
namespace
{

//- The number that a sample has in a smaller grid about the same centre
std::optional<std::size_t>
inSmaller(const ImageGrid& whole, const ImageGrid& smaller, std::size_t sample)
{
    std::array<Index, 3> place = whole.indicesOf(sample);
    for (int axis = 0; axis < 3; ++axis)
    {
        place[axis] += smaller.middle(axis) - whole.middle(axis);
    }
    return smaller.voxelAt(place);
}

//- The same for a line
std::optional<std::size_t> lineInSmaller(
    const ImageGrid& whole, const ImageGrid& smaller, std::size_t line)
{
    const auto middle =
        inSmaller(whole, smaller, line * whole.size[0] + whole.middle(0));
    return middle ? std::optional(*middle / smaller.size[0]) : std::nullopt;
}

KSpace
cutGrid(const KSpace& all, const ImageGrid& whole, const ImageGrid& smaller)
{
    KSpace cut{
        CoilImages(all.coils.size(), std::vector<Complex>(smaller.nVoxels())),
        {},
        all.nReadouts,
        all.nPlanned,
        std::vector<Index>(smaller.nVoxels() / smaller.size[0]),
        all.noiseShare};
    for (std::size_t sample = 0; sample < whole.nVoxels(); ++sample)
    {
        if (const auto kept = inSmaller(whole, smaller, sample))
        {
            cut.lineCounts[*kept / smaller.size[0]] =
                all.lineCounts[sample / whole.size[0]];
            for (std::size_t coil = 0; coil < all.coils.size(); ++coil)
            {
                cut.coils[coil][*kept] = all.coils[coil][sample];
            }
        }
    }
    return cut;
}

//- To the ellipsoid that fits into a grid, since spokes and spirals are round
KSpace cutTrajectory(const KSpace& all, const ImageGrid& smaller)
{
    KSpace cut{
        CoilImages(all.coils.size()), {}, all.nReadouts, all.nPlanned, {}};
    for (std::size_t sample = 0; sample < all.trajectory.size(); ++sample)
    {
        const Vec3& k = all.trajectory[sample];
        if (mag(
                {k.x / smaller.size[0], k.y / smaller.size[1],
                 k.z / smaller.size[2]})
            <= 0.5)
        {
            cut.trajectory.push_back(k);
            for (std::size_t coil = 0; coil < all.coils.size(); ++coil)
            {
                cut.coils[coil].push_back(all.coils[coil][sample]);
            }
        }
    }
    return cut;
}

void resizeGrids(ScanLayout& layout, double voxel)
{
    constexpr Index fewestVoxels = 4;
    ImageGrid& image = layout.image;
    ImageGrid& encoded = layout.encoded;
    double smallest = unlimited;
    for (int axis = 0; axis < 3 && image.size[axis] > 1; ++axis)
    {
        smallest = std::min(smallest, image.spacing[axis]);
        const double width = image.size[axis] * image.spacing[axis];
        const double count = std::round(width / voxel);
        if (count >= image.size[axis])
        {
            continue;
        }
        if (count < std::min(fewestVoxels, image.size[axis]))
        {
            throw Error(
                "-voxel is ", voxel,
                " m, which leaves too few voxels across the image. It may be "
                "at most ",
                figure(width / std::min(fewestVoxels, image.size[axis])), " m");
        }

        // The readout keeps its oversampling
        const double size =
            std::round(count * encoded.size[axis] / image.size[axis]);
        encoded.spacing[axis] *= encoded.size[axis] / size;
        encoded.size[axis] = layout.kSpace.size[axis] =
            static_cast<Index>(size);
        image.spacing[axis] = encoded.spacing[axis];
        image.size[axis] = static_cast<Index>(count);
    }
    if (voxel < 0.99 * smallest)
    {
        throw Error(
            "-voxel is ", voxel, " m, and must be at least the scan's ",
            figure(smallest), " m. For smaller voxels, scan again");
    }
}

Sampling samplingFor(const ImageGrid& grid, double acceleration, bool atRandom)
{
    Sampling sampling;
    for (const int n : {0, 1})
    {
        const Index size = grid.size[n + 1];

        // The central quarter of each axis is kept for calibration.
        sampling.calibration[n] = std::min(size, std::clamp(size / 4, 8, 24));
    }
    if (atRandom || acceleration != std::round(acceleration))
    {
        sampling.acceleration = acceleration;
        return sampling;
    }

    // Coils unfold two small steps better than one large step
    const auto whole = static_cast<Index>(acceleration);
    for (Index step = 1;
         step == 1 || (grid.size[2] > 1 && step * step <= whole); ++step)
    {
        sampling.steps =
            whole % step == 0 ? std::array{whole / step, step} : sampling.steps;
    }
    return sampling;
}

} // namespace

void enlargeVoxels(
    std::vector<ImageData>& images, ScanLayout& layout, double voxel)
{
    const ImageGrid whole = layout.encoded;
    resizeGrids(layout, voxel);
    const ImageGrid& smaller = layout.encoded;
    std::map<int, std::shared_ptr<const KSpace>> calibrations;
    for (ImageData& image : images)
    {
        for (KSpace& set : image.sets)
        {
            set = layout.kSpace.cartesian ? cutGrid(set, whole, smaller)
                                          : cutTrajectory(set, smaller);
        }
        for (const auto& [line, time] : std::exchange(image.lineTimes, {}))
        {
            if (const auto kept = lineInSmaller(whole, smaller, line))
            {
                image.lineTimes.emplace_back(*kept, time);
            }
        }
        std::shared_ptr<const KSpace>& ofSlice = calibrations[image.slice];
        if (image.calibration && !ofSlice)
        {
            ofSlice = std::make_shared<KSpace>(
                cutGrid(*image.calibration, whole, smaller));
        }
        image.calibration = ofSlice;
    }
}

double leaveOutLines(
    std::vector<ImageData>& images, const ScanLayout& layout,
    double acceleration, bool atRandom)
{
    const ImageGrid& grid = layout.encoded;
    if (!layout.kSpace.cartesian
        || skipsLines(images.front().sets.front(), layout))
    {
        throw Error(
            "-acceleration needs a Cartesian scan that has skipped no lines");
    }
    std::vector<bool> isKept(grid.nVoxels() / grid.size[0]);
    for (const auto& [line, partition] :
         samplingFor(grid, acceleration, atRandom)
             .lines({grid.size[1], grid.size[2]}))
    {
        isKept[line + grid.size[1] * partition] = true;
    }

    double nBefore = 0;
    double nAfter = 0;
    for (ImageData& image : images)
    {
        for (KSpace& set : image.sets)
        {
            for (Index line = 0; line < sizeOf(isKept); ++line)
            {
                nBefore += set.lineCounts[line];
                if (isKept[line])
                {
                    nAfter += set.lineCounts[line];
                    continue;
                }
                set.lineCounts[line] = 0;
                for (std::vector<Complex>& coil : set.coils)
                {
                    std::fill_n(
                        coil.begin() + line * grid.size[0], grid.size[0], 0);
                }
            }
        }
        auto& times = image.lineTimes;
        times.erase(
            std::remove_if(
                times.begin(), times.end(),
                [&isKept](const auto& item) { return !isKept[item.first]; }),
            times.end());
    }
    return nBefore / nAfter;
}

} // namespace mri
