// SPDX-License-Identifier: GPL-3.0-or-later

#include "seriesFiles.H"

#include "VesselViews.H"
#include "measure.H"

namespace mri
{
namespace
{

Map vectorMap(
    const char* name, const std::vector<Vec3>& vectors,
    const Placement& placement)
{
    Map map{name, {}, 3};
    for (const Vec3& onScanAxes : vectors)
    {
        const Vec3 v = transposeTimes(placement.axes, onScanAxes);
        map.values.insert(
            map.values.end(), {static_cast<float>(v.x), static_cast<float>(v.y),
                               static_cast<float>(v.z)});
    }
    return map;
}

} // namespace

void writeVolumes(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files)
{
    const ImageGrid inCase = files.placement.inCase(series.grid);
    std::map<std::string, std::vector<float>> volumes;
    std::vector<std::pair<double, std::string>> written;
    for (std::size_t n = 0; n < series.frames.size(); ++n)
    {
        const std::vector<Vec3> exact = truth.velocityOf(n);
        std::vector<Map> maps =
            Comparison{
                series.images[n], exact, truth.averageOf(n), series.encoding}
                .maps();
        for (Map& map :
             series.stressEncoding
                 ? turbulenceOf(series, truth, n, files.options.density).maps()
                 : std::vector<Map>())
        {
            maps.push_back(std::move(map));
        }
        for (const Map& map : maps)
        {
            volumes[map.name].insert(
                volumes[map.name].end(), map.values.begin(), map.values.end());
        }
        if (series.measuresVelocity())
        {
            maps.push_back(vectorMap(
                "velocity", series.images[n].velocity, files.placement));
            maps.push_back(vectorMap("cfdVelocity", exact, files.placement));
        }
        written.emplace_back(
            series.times[n].mean, files.fileName("image", n, ".vti"));
        writeVti(
            files.folder + written.back().second, inCase, maps,
            truth.whole.unit);
    }
    writePvd(files.folder + "image" + files.suffix + ".pvd", written);

    const double frameTime = meanStep(series.times, truth.whole.period);
    files.optional.attempt(
        "NIfTI files",
        [&]
        {
            for (const auto& [name, values] : volumes)
            {
                writeNifti(
                    files.folder + name + files.suffix + ".nii",
                    files.options.caseIsLps
                        ? Placement{{}, {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}}}
                              .inCase(inCase)
                        : inCase,
                    values, frameTime, series.times.front().mean);
            }
        });
}

void drawSeries(
    const ImageSeries& series, SeriesTruth& truth, const SeriesFiles& files)
{
    double brightest = 1e-30;
    double fastest = 1e-3;
    for (const Image& image : series.images)
    {
        brightest = std::max(
            brightest,
            *std::max_element(image.magnitude.begin(), image.magnitude.end()));
    }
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
            writePicture(
                files.folder + "vessels" + files.suffix + ".png",
                views->places(
                    truth.measured, comparison.maps().front().values));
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
