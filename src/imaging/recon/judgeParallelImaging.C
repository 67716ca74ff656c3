// SPDX-License-Identifier: GPL-3.0-or-later

#include "judgeParallelImaging.H"

#include "Findings.H"
#include "Noise.H"

namespace mri
{
namespace
{

//- Over the voxels, each weighted by its fluid
template<class Function>
double meanInFluid(const std::vector<double>& fluid, const Function& valueAt)
{
    double sum = 0;
    double weights = 1e-300;
    for (std::size_t voxel = 0; voxel < fluid.size(); ++voxel)
    {
        sum += fluid[voxel] * valueAt(voxel);
        weights += fluid[voxel];
    }
    return sum / weights;
}

//- Against the first frame as the coils' own fields would give it
void judgeMaps(
    ImageSeries& series, const std::vector<double>& fluid, double snr,
    const std::function<CoilImages(const ImageGrid&)>& trueMaps)
{
    ReconOptions options = series.parallel->options();
    options.trueMaps = true;
    ImageSeries exact{series.layout, {series.frames.front()}};
    transform(exact, options, trueMaps);
    const auto valueOf = [](const ImageSeries& of, std::size_t voxel)
    {
        const Image& image = of.images.front();
        return std::polar(
            image.magnitude[voxel],
            image.phases.empty() ? 0 : image.phases.back()[voxel]);
    };
    const double error = std::sqrt(
        meanInFluid(
            fluid,
            [&](std::size_t voxel) {
                return std::norm(
                    valueOf(series, voxel) - valueOf(exact, voxel));
            })
        / (meanInFluid(
               fluid, [&](std::size_t voxel)
               { return std::norm(valueOf(exact, voxel)); })
           + 1e-300));

    // A dim vessel adds little to that error, even if the maps cut it off
    const double cutOff = meanInFluid(
        fluid,
        [&](std::size_t voxel) {
            return valueOf(series, voxel) == 0.0
                   && valueOf(exact, voxel) != 0.0;
        });
    if (cutOff > 0.01)
    {
        series.warnings.insert(text(
            "Warning: the coil maps from the calibration lines leave out ",
            std::lround(100 * cutOff),
            " % of the fluid, whose voxels are empty. Acquire more "
            "calibration lines, or give -maps true.\n"));
    }

    // The two share most of their noise. A tenth of the signal turns a velocity
    // by up to 3 % of the venc.
    if (error > 0.1 + 1 / snr)
    {
        series.warnings.insert(text(
            "Warning: the coil maps from the calibration lines are poor, and "
            "change the vessels' signal by ",
            std::lround(100 * error),
            " %. Acquire more calibration lines, skip fewer of the others, or "
            "give -maps true.\n"));
    }
}

//- What the coils cannot tell apart is shared out among its aliases. So a
//  random object keeps as much of itself as a voxel does of its own signal.
void judgeUnfolding(ImageSeries& series, const std::vector<double>& fluid)
{
    const std::vector<double>& magnitude = series.images.front().magnitude;
    const double brightest =
        *std::max_element(magnitude.begin(), magnitude.end());
    std::vector<double> object;
    object.reserve(fluid.size());
    for (Index voxel = 0; voxel < sizeOf(fluid); ++voxel)
    {
        object.push_back(
            std::copysign(brightest, noiseOf(1, 0, voxel, 0).real()));
    }
    const KSpace& like = series.frames.front()->sets.front();
    const std::vector<Complex> image = series.parallel->imageOf(object, like);

    // Lines that are left out at the edge of k-space blur, and fold nothing
    const auto nAcquired = std::count_if(
        like.lineCounts.begin(), like.lineCounts.end(),
        [](Index count) { return count > 0; });
    const double covered = static_cast<double>(nAcquired)
                           / sizeOf(like.lineCounts)
                           / (1 - skippedShare(like, series.layout));
    const double kept = meanInFluid(
                            fluid, [&](std::size_t voxel)
                            { return image[voxel].real() / object[voxel]; })
                        / covered;
    if (kept < 0.75)
    {
        series.warnings.insert(text(
            "Warning: the coils cannot fill in so many lines at this noise. A "
            "voxel keeps about ",
            std::lround(100 * kept),
            " % of its own signal, and the rest is blurred or folded. Skip "
            "fewer lines, or put more coils along the axes on which they are "
            "skipped.\n"));
    }
}

//- Returns the vessels' SNR
double judgeNoise(ImageSeries& series, const std::vector<double>& fluid)
{
    const ParallelImaging& parallel = *series.parallel;
    const KSpace& kSpace = series.frames.front()->sets.front();
    const std::vector<Complex> plain = parallel.image(kSpace);
    const std::vector<Complex> noisier = parallel.noisierImage(kSpace);
    const double noise = std::sqrt(meanInFluid(
        fluid, [&](std::size_t voxel)
        { return std::norm(noisier[voxel] - plain[voxel]) / 2; }));
    const double power = meanInFluid(
        fluid, [&](std::size_t voxel) { return std::norm(plain[voxel]); });
    const double snr =
        std::sqrt(std::max(power - 2 * noise * noise, 0.0)) / (noise + 1e-300);
    series.remarks += text(
        "Parallel imaging: the vessels have an SNR of ", figure(snr), ", with ",
        figure(noise / parallel.noiseOfFullScan()),
        " times the noise of a full scan and a penalty of ",
        figure(parallel.weight()), '\n');

    // At this, the noise of a velocity is a tenth of the venc
    constexpr double leastSnr = 4.5;
    if (snr < leastSnr)
    {
        series.warnings.insert(text(
            "Warning: after parallel imaging the vessels have an SNR of only ",
            std::setprecision(2), snr,
            ", so the noise spoils their phase. Skip fewer lines, or use "
            "larger voxels. A higher -regularization trades noise for "
            "folding.\n"));
    }
    return snr;
}

} // namespace

void judgeParallelImaging(
    ImageSeries& series, const std::vector<double>& fluid,
    const std::function<CoilImages(const ImageGrid&)>& trueMaps)
{
    const std::vector<double>& magnitude = series.images.front().magnitude;
    if (!series.parallel
        || *std::max_element(magnitude.begin(), magnitude.end()) == 0)
    {
        return;
    }

    // Compressed sensing fills in what is sparse, which a random object is not
    const ReconOptions& options = series.parallel->options();
    if (series.layout.kSpace.cartesian
        && options.method != ReconOptions::Method::compressed)
    {
        judgeUnfolding(series, fluid);
    }
    const double snr =
        options.noise > 0 ? judgeNoise(series, fluid) : unlimited;
    if (!options.trueMaps && trueMaps && snr > 0)
    {
        judgeMaps(series, fluid, snr, trueMaps);
    }
}

} // namespace mri
