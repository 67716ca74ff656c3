// SPDX-License-Identifier: GPL-3.0-or-later

#include "ImageSeries.H"

#include "Findings.H"
#include "background.H"
#include "mriConstants.H"
#include "unwrap.H"

#include <limits>

namespace mri
{

namespace
{

//- Null for the plain Fourier transform
std::unique_ptr<ParallelImaging> chooseMethod(
    ImageSeries& series, const ReconOptions& options,
    const std::function<CoilImages(const ImageGrid&)>& trueMaps)
{
    using Method = ReconOptions::Method;
    const ImageData& first = *series.frames.front();
    const auto make = [&]
    {
        ImageGrid encoded = series.layout.encoded;
        encoded.centre = series.grid.centre;
        return std::make_unique<ParallelImaging>(
            first, series.layout, options,
            options.trueMaps ? trueMaps(encoded) : CoilImages());
    };
    if (options.method != Method::automatic || options.trueMaps)
    {
        return options.method == Method::fourier ? nullptr : make();
    }

    if (options.acceleration == 1
        && !skipsLines(first.sets.front(), series.layout))
    {
        return nullptr;
    }
    std::string obstacle = "there is only one coil";
    try
    {
        if (first.sets.front().coils.size() > 1)
        {
            std::unique_ptr<ParallelImaging> parallel = make();
            series.warnings.insert(
                "Skipped lines are filled in by parallel imaging.\n");
            return parallel;
        }
    }
    catch (const Error& problem)
    {
        obstacle = problem.what();
    }
    series.warnings.insert(text(
        "Warning: ",
        std::lround(100 * skippedShare(first.sets.front(), series.layout)),
        " % of the lines are skipped and stay zero, so the images may fold: ",
        obstacle, ".\n"));
    return nullptr;
}

//- The share of the grid's points within its ellipsoid that samples off the
//  grid come nearest to
double coveredShare(const KSpace& kSpace, const ImageGrid& grid)
{
    std::set<std::array<long, 3>> points;
    for (const Vec3& k : kSpace.trajectory)
    {
        points.insert({std::lround(k.x), std::lround(k.y), std::lround(k.z)});
    }
    const double ofEllipsoid = twoPi / (grid.size[2] > 1 ? 12 : 8);
    return sizeOf(points) / (ofEllipsoid * static_cast<double>(grid.nVoxels()));
}

//- Most of an image is in that line, so the phase of a set without it is not
//  comparable
bool lacksCentreOfOthers(const ImageData& frame, const ScanLayout& layout)
{
    const KSpaceGrid& grid = layout.kSpace;
    const Index centre =
        grid.indexOf({}, 1) + grid.size[1] * grid.indexOf({}, 2);
    const auto hasCentre = [&](const KSpace& set)
    { return grid.cartesian && set.lineCounts[centre] > 0; };
    return std::any_of(frame.sets.begin(), frame.sets.end(), hasCentre)
           && !std::all_of(frame.sets.begin(), frame.sets.end(), hasCentre);
}

//- The method is chosen for the first frame, and skips are known only on a grid
void warnOfSparseFrames(ImageSeries& series)
{
    const Index nInFirst = series.frames.front()->sets.front().nReadouts;
    for (const ImageData* frame : series.frames)
    {
        if (lacksCentreOfOthers(*frame, series.layout))
        {
            series.warnings.insert(
                "Warning: a velocity encoding lacks the central line of "
                "k-space that the others have, so velocities are wrong. Check "
                "the sequence with blochSequence.\n");
        }
        if (2 * frame->sets.front().nReadouts < nInFirst)
        {
            series.warnings.insert(
                "Warning: later images have less than half the lines of the "
                "first, so they are blurred or folded. If the sequence repeats "
                "lines to average them, give it 'layout { average yes; }'.\n");
        }
    }
    if (series.layout.kSpace.cartesian || series.parallel)
    {
        return;
    }
    const double covered = coveredShare(
        series.frames.front()->sets.front(), series.layout.encoded);
    if (covered < 0.5)
    {
        series.warnings.insert(text(
            "Warning: an image's readouts cover about ",
            std::lround(100 * covered),
            " % of its k-space, so it has streaks. With several coils, try "
            "-method sense.\n"));
    }
}

//- In proportion to what each line adds to a frame's flow rate
std::vector<double> sharesOfLines(
    const ImageSeries& series, const Image& image, const LumenVoxels& lumen)
{
    // If the flow changes a little, a set's image changes by i times itself
    // times the change of its phase. Its lines bring that to each voxel, whose
    // own phase then changes by that over the image.
    const std::vector<Vec3>& flow = lumen.velocity;
    double faint = 1e-100;
    for (std::size_t voxel = 0; voxel < flow.size(); ++voxel)
    {
        faint = std::max(
            faint,
            lumen.fraction[voxel] > 0 ? 0.05 * image.magnitude[voxel] : 0);
    }

    std::vector<double> shares;
    std::vector<Complex> change(flow.size());
    std::vector<Complex> weight(flow.size());
    for (std::size_t set = 1;
         series.measuresVelocity() && set < series.layout.momentSteps.size();
         ++set)
    {
        const Vec3& step = series.layout.momentSteps[set];
        for (std::size_t voxel = 0; voxel < flow.size(); ++voxel)
        {
            const Complex turn =
                std::polar(1.0, -twoPi * dot(step, image.velocity[voxel]));
            change[voxel] = image.magnitude[voxel]
                            * std::abs(dot(step, flow[voxel])) * turn;
            weight[voxel] = lumen.fraction[voxel]
                            / std::max(image.magnitude[voxel], faint) * turn;
        }
        const std::vector<double> ofSet =
            lineShares(weight, change, series.grid);
        shares.resize(ofSet.size());
        std::transform(
            ofSet.begin(), ofSet.end(), shares.begin(), shares.begin(),
            std::plus<>());
    }
    return shares;
}

} // namespace

double ImageSeries::brightest() const
{
    double largest = 1e-30;
    for (const Image& image : images)
    {
        largest = std::max(
            largest,
            *std::max_element(image.magnitude.begin(), image.magnitude.end()));
    }
    return largest;
}

std::vector<ImageSeries>
sortIntoSeries(const std::vector<ImageData>& images, const ScanLayout& layout)
{
    std::map<std::pair<int, int>, std::vector<const ImageData*>> allFrames;
    for (const ImageData& image : images)
    {
        allFrames[{image.slice, image.contrast}].push_back(&image);
    }
    std::vector<ImageSeries> all;
    all.reserve(allFrames.size());
    for (const auto& [key, frames] : allFrames)
    {
        all.push_back({layout, frames});
    }
    return all;
}

void transform(
    ImageSeries& series, const ReconOptions& options,
    const std::function<CoilImages(const ImageGrid&)>& trueMaps)
{
    series.images.clear();
    series.earlierImages.clear();
    series.parallel = chooseMethod(series, options, trueMaps);
    warnOfSparseFrames(series);
    for (const ImageData* frame : series.frames)
    {
        const std::vector<double>& magnitude =
            series.images
                .emplace_back(reconstruct(
                    *frame, series.layout, series.encoding,
                    series.parallel.get(),
                    series.stressEncoding ? &*series.stressEncoding : nullptr))
                .magnitude;
        const auto storable = [](double value) {
            return std::isfinite(value)
                   && value < std::numeric_limits<float>::max();
        };
        if (!std::all_of(magnitude.begin(), magnitude.end(), storable))
        {
            throw Error("an image is not finite in single precision, and is "
                        "not written. Check M0 and the noise");
        }
        if (*std::max_element(magnitude.begin(), magnitude.end()) == 0)
        {
            series.warnings.insert(
                series.parallel
                    ? "Warning: an image is empty, since there is no signal or "
                      "the coil maps are empty. Try -maps true.\n"
                    : "Warning: an image is empty, since no spin gives signal. "
                      "Check that the slice meets the mesh, and the flip "
                      "angle, M0 and the coils.\n");
        }
    }
}

void removeConcomitantPhase(ImageSeries& series, const StrayField* field)
{
    series.earlierImages.push_back(series.images);
    if (field)
    {
        const std::vector<StrayPhase> phases = concomitantPhases(
            *series.frames.front(), series.layout, series.encoding, *field);
        for (Image& image : series.images)
        {
            removePhases(image, series.grid, series.encoding, phases);
        }
    }
}

void removeEddyCurrentPhase(
    ImageSeries& series,
    const std::vector<std::vector<std::size_t>>& stillVoxels)
{
    series.earlierImages.push_back(series.images);
    constexpr std::size_t fewestVoxels = 20;
    if (std::any_of(
            stillVoxels.begin(), stillVoxels.end(),
            [](const std::vector<std::size_t>& still)
            { return still.size() < fewestVoxels; }))
    {
        series.warnings.insert(
            "Warning: the image shows too little still tissue for a fit, so "
            "eddy currents are not corrected. Add the entry tissue to "
            "mriProperties, or widen the field of view.\n");
        return;
    }

    for (std::size_t n = 0; n < series.images.size(); ++n)
    {
        removeFittedPhase(
            series.images[n], series.grid, series.encoding, stillVoxels[n]);
    }
    const auto backgroundOf = [&](const std::vector<Image>& images)
    {
        double largest = 0;
        for (std::size_t n = 0; n < images.size(); ++n)
        {
            largest = std::max(
                largest,
                shareOfVenc(images[n], series.encoding, stillVoxels[n]));
        }
        return percent(largest);
    };
    series.remarks += text(
        "Background in still tissue, as a share of the venc (rms): ",
        backgroundOf(series.earlierImages.front()), " uncorrected, ",
        backgroundOf(series.earlierImages.back()),
        " less the concomitant phase, ", backgroundOf(series.images),
        " corrected\n");
}

void unwrap(ImageSeries& series)
{
    unwrapVelocity(series.images, series.grid, series.encoding);
    for (std::vector<Image>& earlier : series.earlierImages)
    {
        unwrapVelocity(earlier, series.grid, series.encoding);
    }
    for (Image& image : series.images)
    {
        image.unwrapped = true;
    }
}

void findTimes(
    ImageSeries& series, const Heartbeat& heart,
    const std::function<LumenVoxels(std::size_t frame)>& lumenOf)
{
    const bool cine = areOfCine(*series.frames.front(), *series.frames.back());
    std::vector<FrameTime> times;
    times.reserve(series.frames.size());
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        // Outside a cine, lines that come before and after the central one have
        // its time
        const FrameTime ofLines(
            *series.frames[n],
            lumenOf ? sharesOfLines(series, series.images[n], lumenOf(n))
                    : std::vector<double>(),
            cine ? heart : Heartbeat());
        const FrameTime ofCentre(*series.frames[n]);
        const double middle =
            (ofLines.times.front() + ofLines.times.back()) / 2;
        times.push_back(
            cine || std::abs(middle - ofCentre.mean) > ofLines.width / 4
                ? ofLines
                : ofCentre);
    }
    series.times = std::move(times);
}

} // namespace mri
