// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "VesselViews.H"
#include "measure.H"
#include "seriesFiles.H"

namespace mri
{

static std::string captionOf(
    const std::string& picture, const ImageSeries& series, std::size_t frame)
{
    static const std::map<std::string, std::string> captions{
        {"magnitude", "The magnitude in the middle slice"},
        {"speed", "The speed, of the scan and of the CFD"},
        {"tke", "The turbulent kinetic energy, of the scan and of the CFD"},
        {"velocity", "The velocity in the middle slice: the scan, the CFD's "
                     "mean in each voxel, and their difference"}};
    const ImageData& data = *series.frames[frame];
    return text(
        captions.at(picture), ". Slice ", data.slice, ", echo ", data.contrast,
        ", frame ", frame, ", at ", figure(series.times[frame].mean), " s.");
}

void drawSeries(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files)
{
    const double brightest = series.brightest();
    double fastest = 1e-3;
    double mostEnergy = 1;
    const bool showsEnergy =
        series.stressEncoding && series.stressEncoding->measuresEnergy;
    std::vector<double> everCovered(series.grid.nVoxels());
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        for (const Vec3& velocity : truth.velocityOf(n))
        {
            fastest = std::max(fastest, mag(velocity));
        }
        std::transform(
            everCovered.begin(), everCovered.end(),
            truth.averageOf(n).coverage.begin(), everCovered.begin(),
            [](double a, double b) { return std::max(a, b); });
        if (showsEnergy)
        {
            mostEnergy = std::max(
                mostEnergy,
                turbulenceOf(series, truth, n, files.options.density)
                    .figures(series.grid)[truth.whole.turbulent ? 3 : 2]);
        }
    }
    std::optional<VesselViews> views;
    std::map<std::string, std::vector<Sheet>> sheets;
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        const std::vector<Vec3> exact = truth.velocityOf(n);
        const Comparison comparison{
            series.images[n], exact, truth.averageOf(n), series.encoding};
        if (n == 0 || truth.whole.meshAt)
        {
            views.emplace(
                truth.meshOf(n), series.grid, truth.averageOf(n), everCovered);
        }
        if (n == 0 && !truth.measured.empty())
        {
            const Sheet places =
                views->places(truth.measured, comparison.maps().front().values);
            writePicture(
                files.folder + "vessels" + files.suffix + ".png", places);
            if (files.report)
            {
                files.report->addPlanes("vessels" + files.suffix, places);
            }
        }
        if (showsEnergy)
        {
            const TurbulenceMaps maps =
                turbulenceOf(series, truth, n, files.options.density);
            sheets["tke"].push_back(views->beside(
                "TKE (J/m3)", maps.energy(true), maps.energy(false),
                series.times[n].mean, 1.2 * mostEnergy));
        }
        sheets["magnitude"].push_back(
            {{middleSlice(
                 series.grid,
                 {"Magnitude (M0)",
                  comparison.map([&](std::size_t voxel)
                                 { return series.images[n].magnitude[voxel]; }),
                  brightest, false})},
             1});
        if (series.measuresVelocity())
        {
            sheets["velocity"].push_back(
                views->velocity(comparison, series.times[n].mean));
        }
        if (series.measuresVelocity() && series.grid.size[2] > 1)
        {
            sheets["speed"].push_back(
                views->speed(comparison, series.times[n].mean, fastest));
        }
    }
    for (const auto& item : sheets)
    {
        const std::vector<Sheet>& frames = item.second;
        for (std::size_t n = 0; n < frames.size(); ++n)
        {
            writePicture(
                files.folder + files.fileName(item.first, n, ".png"),
                frames[n]);
        }
        if (files.report)
        {
            files.report->addMap(
                item.first + files.suffix,
                captionOf(item.first, series, truth.peakFrame),
                frames[truth.peakFrame]);
        }
        if (frames.size() > 1)
        {
            files.optional.attempt(
                "animations",
                [&] {
                    writeAnimation(
                        files.folder + item.first + files.suffix + ".gif",
                        frames);
                });
        }
    }
}

} // namespace mri
