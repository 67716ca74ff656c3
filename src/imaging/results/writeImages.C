// SPDX-License-Identifier: GPL-3.0-or-later

#include "writeImages.H"

#include "background.H"
#include "files.H"
#include "folding.H"
#include "judgeParallelImaging.H"
#include "measure.H"
#include "seriesFiles.H"

#include <filesystem>
#include <numeric>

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

//- The chain of ImageSeries.H, with the CFD's mesh in place of a segmentation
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
    if (options.correctBackground && series.measuresVelocity())
    {
        correctBackground(series, truth);
    }
    if (options.unwrap)
    {
        unwrap(series);
    }
    findTimes(
        series, Heartbeat(truth.whole.period),
        [&](std::size_t frame)
        {
            return LumenVoxels{
                truth.averageOf(frame).fraction, truth.velocityOf(frame)};
        });
    truth.followMesh();
}

std::string writeInto(
    const std::string& folder, std::vector<ImageSeries> all,
    const Placement& placement, const GroundTruth& groundTruth,
    const ReconOptions& options)
{
    FlowTables tables;
    OptionalFiles optional;
    std::string turbulenceRows;
    std::set<std::string> warnings;
    std::string remarks;
    for (ImageSeries& series : all)
    {
        SeriesTruth truth(groundTruth, series);
        reconstructSeries(series, truth, options);
        measureFlow(series, truth, placement, tables);
        turbulenceRows += measureTurbulence(series, truth, options.density);

        const ImageData& first = *series.frames.front();
        const SeriesFiles files{
            folder,
            all.size() > 1
                ? text("_slice", first.slice, "_echo", first.contrast)
                : "",
            placement, options, optional};
        writeVolumes(series, truth, files);
        optional.attempt("pictures", [&] { drawSeries(series, truth, files); });
        warnings.merge(series.warnings);
        remarks += series.remarks;

        // Only one series at a time holds its images
        series.images.clear();
        series.earlierImages.clear();
        series.parallel.reset();
    }
    tables.write(folder);
    if (!turbulenceRows.empty())
    {
        writeAtomically(
            folder + "turbulence.csv",
            [&](std::ostream& out)
            {
                out << "slice,contrast,repetition,phase,time,"
                    << TurbulenceMaps::columns << '\n'
                    << turbulenceRows;
            });
    }
    optional.attempt("pictures", [&] { tables.plot(folder + "flow.png"); });
    return std::accumulate(
               warnings.begin(), warnings.end(), optional.warnings())
           + tables.log() + remarks;
}

} // namespace

std::string writeImages(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, const Placement& placement,
    const GroundTruth& truth, const ReconOptions& options)
{
    // The last images stay until all new ones are made
    namespace fs = std::filesystem;
    const std::string partial = folder + ".partial";
    fs::remove_all(partial);
    fs::create_directories(partial);
    try
    {
        std::string log = writeInto(
            partial + '/', sortIntoSeries(images, layout), placement, truth,
            options);
        fs::remove_all(folder);
        fs::rename(partial, folder);
        return log;
    }
    catch (...)
    {
        std::error_code ignored;
        fs::remove_all(partial, ignored);
        throw;
    }
}

} // namespace mri
