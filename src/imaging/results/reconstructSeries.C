// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstructSeries.H"

#include "background.H"
#include "folding.H"
#include "judgeParallelImaging.H"

namespace mri
{
namespace
{

void correctBackground(ImageSeries& series, SeriesTruth& truth)
{
    removeConcomitantPhase(series, truth.whole.concomitantField);
    std::vector<std::vector<std::size_t>> still(series.images.size());
    for (std::size_t n = 0; truth.whole.hasTissue && n < still.size(); ++n)
    {
        still[n] = stillVoxels(
            series.images[n], series.grid, truth.averageOf(n).fraction);
    }
    removeEddyCurrentPhase(series, still);
}

void correctPhase(
    ImageSeries& series, SeriesTruth& truth, const ReconOptions& options)
{
    if (options.correctBackground && series.measuresVelocity())
    {
        correctBackground(series, truth);
    }
    if (options.unwrap)
    {
        unwrap(series);
    }
}

} // namespace

void reconstructSeries(
    ImageSeries& series, SeriesTruth& truth, const ReconOptions& options)
{
    if (series.measuresVelocity()
        && (options.mapTurbulence || truth.whole.turbulent))
    {
        const ImageData& first = *series.frames.front();
        series.stressEncoding.emplace(
            series.layout, first.slice, first.contrast);
    }
    transform(series, options, truth.whole.coilMaps);
    if (truth.averageOf(0).overlaps().empty())
    {
        series.warnings.insert(
            "Warning: an image lies beside the mesh, so any fluid that it "
            "shows is folded in. Check its centre with blochSequence; for a "
            "Pulseq file, layout/centre moves it.\n");
    }
    else
    {
        warnOfFolding(series, truth);
        judgeParallelImaging(
            series, truth.averageOf(0).coverage, truth.whole.coilMaps);
    }
    correctPhase(series, truth, options);
    findTimes(
        series, Heartbeat(truth.whole.period),
        [&](std::size_t frame)
        {
            return LumenVoxels{
                truth.averageOf(frame).fraction, truth.velocityOf(frame)};
        });
    truth.followMesh();
}

std::vector<Image> reconstructAgain(
    const ImageSeries& series, const std::vector<ImageData>& frames,
    SeriesTruth& truth, const ReconOptions& options)
{
    ImageSeries again = sortIntoSeries(frames, series.layout).front();
    transform(again, options, truth.whole.coilMaps);
    correctPhase(again, truth, options);
    return std::move(again.images);
}

} // namespace mri
