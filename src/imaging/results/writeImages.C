// SPDX-License-Identifier: GPL-3.0-or-later

#include "writeImages.H"

#include "AddedNoise.H"
#include "Angiogram.H"
#include "ProgressLog.H"
#include "UntrappedNumbers.H"
#include "WallMap.H"
#include "dicom.H"
#include "files.H"
#include "measure.H"
#include "reconstructSeries.H"
#include "seriesFiles.H"
#include "trainingPairs.H"

#include <filesystem>
#include <numeric>

namespace mri
{
namespace
{

//- Where fluid fills the voxels, since at a wall noise may prevail [m/s]
double peakComponentOf(const ImageSeries& series, SeriesTruth& truth)
{
    double peak = 0;
    for (std::size_t frame = 0; frame < series.images.size(); ++frame)
    {
        const std::vector<Vec3>& velocity = series.images[frame].velocity;
        for (std::size_t voxel = 0; voxel < velocity.size(); ++voxel)
        {
            peak = std::max(
                peak, truth.averageOf(frame).coverage[voxel] > 0.9
                          ? maxMag(series.grid.axes * velocity[voxel])
                          : 0);
        }
    }
    return peak;
}

//- Reconstructs one series after another, and gathers what they share
class ResultWriter
{
    //- It ends in a slash
    const std::string folder_;

    const Placement& placement_;
    const GroundTruth& truth_;
    const ReconOptions& options_;
    const ScanDescription& scan_;

    FlowTables flows_;
    MarkerTables markers_;
    Angiogram angiogram_;
    Report report_{scan_, folder_};
    std::optional<DicomStudy> dicom_;
    OptionalFiles optional_;
    std::string turbulenceRows_;
    std::set<std::string> warnings_;
    std::string remarks_;

    //- A stored series with the noise of one of the seeds
    std::vector<ImageData>
    withNoise(const ImageSeries& stored, int nthSeed) const
    {
        return AddedNoise{
            options_.addedNoise, options_.seed + nthSeed, options_.correlation}
            .addedTo(stored.frames);
    }

    void measureMarkers(
        const ImageSeries& stored, ImageSeries& series, SeriesTruth& truth,
        const SeriesFiles& files);
    void writeForOthers(
        const ImageSeries& series, SeriesTruth& truth,
        const SeriesFiles& files);

public:
    ResultWriter(
        std::string folder, const Placement& placement,
        const GroundTruth& truth, const ReconOptions& options,
        const ScanDescription& scan)
        : folder_(std::move(folder)),
          placement_(placement),
          truth_(truth),
          options_(options),
          scan_(scan)
    {
        if (options.writesDicom)
        {
            dicom_.emplace(scan);
        }
    }

    //- The suffix tells its files from those of the scan's other series
    void add(const ImageSeries& stored, const std::string& suffix);

    //- Returns the log
    std::string finish();
};

void ResultWriter::measureMarkers(
    const ImageSeries& stored, ImageSeries& series, SeriesTruth& truth,
    const SeriesFiles& files)
{
    // NaN stands for what cannot be measured, and passes through the sums
    const UntrappedNumbers untrapped;
    const MarkerSites sites(series, truth, options_);
    const FlowRecord cfd = recordCfd(sites);
    const FlowRecord scan = recordScan(sites, series.images);
    std::vector<std::vector<Marker>> ofSeeds{markersOf(scan, cfd, sites)};
    const Phase phase("Measuring with other seeds");
    for (int n = 1; n < options_.nSeeds; ++n)
    {
        phase.reach((n - 1.0) / (options_.nSeeds - 1));
        ofSeeds.push_back(markersOf(
            recordScan(
                sites, reconstructAgain(
                           series, withNoise(stored, n), truth, options_)),
            cfd, sites));
    }
    markers_.add(ofSeeds, markersOf(cfd, cfd, sites));
    series.remarks += sites.remarks();
    series.warnings.insert(sites.warningOfWallCells());

    const WallMap wall(truth.meshOf(0), scan, cfd);
    if (!wall.empty())
    {
        wall.write(
            folder_ + "wall" + files.suffix + ".vtp", placement_, truth_.unit);
        optional_.attempt(
            "pictures",
            [&]
            {
                report_.addMap(
                    "wall" + files.suffix,
                    "Shear on the wall, from the scan and from the CFD. It is "
                    "dark where the scan cannot measure it.",
                    wall.sheet(series.grid));
            });
    }
}

void ResultWriter::writeForOthers(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files)
{
    if (series.measuresVelocity())
    {
        optional_.attempt(
            "NIfTI files",
            [&] { writeVectors(series, truth_.period, scan_, files); });
    }
    if (options_.refinement > 0)
    {
        writeFineTruth(series, truth, files);
    }
    if (dicom_)
    {
        dicom_->write(
            folder_ + "dicom", series,
            Placement::otherPatientAxes().inCase(
                files.inNifti().inCase(series.grid)),
            truth_.period, peakComponentOf(series, truth));
    }
    if (options_.writesTrainingPairs)
    {
        writeTrainingPair(
            folder_, files.suffix, series, truth,
            options_.refinement > 0 ? options_.refinement : 2);
    }
}

void ResultWriter::add(const ImageSeries& stored, const std::string& suffix)
{
    const std::vector<ImageData> noisy = options_.addedNoise > 0
                                             ? withNoise(stored, 0)
                                             : std::vector<ImageData>();
    ImageSeries series =
        noisy.empty() ? stored : sortIntoSeries(noisy, stored.layout).front();
    SeriesTruth truth(truth_, series);
    reconstructSeries(series, truth, options_);
    measureFlow(series, truth, placement_, flows_);
    turbulenceRows_ += measureTurbulence(series, truth, options_.density);

    const SeriesFiles files{folder_,  suffix,    placement_,
                            options_, optional_, &report_};
    report_.addSeries(series, truth.measured, placement_, truth_.period);
    writeVolumes(series, truth, files);
    optional_.attempt("pictures", [&] { drawSeries(series, truth, files); });
    if (series.measuresVelocity())
    {
        measureMarkers(stored, series, truth, files);
    }
    writeForOthers(series, truth, files);
    angiogram_.add(series);
    warnings_.merge(series.warnings);
    remarks_ += series.remarks;
}

std::string ResultWriter::finish()
{
    const UntrappedNumbers untrapped;
    angiogram_.write({folder_, "", placement_, options_, optional_, &report_});
    flows_.write(folder_);
    markers_.write(folder_, options_.seed);
    if (!turbulenceRows_.empty())
    {
        writeAtomically(
            folder_ + "turbulence.csv",
            [&](std::ostream& out)
            {
                out << "slice,contrast,repetition,phase,time,"
                    << TurbulenceMaps::columns << '\n'
                    << turbulenceRows_;
            });
    }
    optional_.attempt(
        "pictures",
        [&]
        {
            flows_.plot(folder_ + "flow.png");
            report_.addCurves(markers_);
        });
    std::string log =
        std::accumulate(
            warnings_.begin(), warnings_.end(), optional_.warnings())
        + flows_.log() + remarks_ + markers_.log();
    report_.write(markers_, log);
    return log;
}

} // namespace

std::string writeImages(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, const Placement& placement,
    const GroundTruth& truth, const ReconOptions& options,
    const ScanDescription& scan)
{
    // The last images stay until all new ones are made
    namespace fs = std::filesystem;
    const std::string partial = folder + ".partial";
    fs::remove_all(partial);
    fs::create_directories(partial);
    try
    {
        ResultWriter writer(partial + '/', placement, truth, options, scan);
        const std::vector<ImageSeries> all = sortIntoSeries(images, layout);
        for (const ImageSeries& series : all)
        {
            const ImageData& first = *series.frames.front();
            writer.add(
                series, all.size() > 1 ? text(
                            "_slice", first.slice, "_echo", first.contrast)
                                       : "");
        }
        std::string log = writer.finish();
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
