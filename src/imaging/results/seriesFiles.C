// SPDX-License-Identifier: GPL-3.0-or-later

#include "seriesFiles.H"

#include "FineTruth.H"
#include "measure.H"
#include "sidecar.H"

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

void SeriesFiles::writeFrames(
    const std::string& name, const ImageSeries& series, double period,
    const ImageGrid& grid, const std::vector<float>& values,
    int nComponents) const
{
    writeNifti(
        folder + name + suffix + ".nii",
        inNifti().inCase(options.voxelOrder.gridOf(grid)),
        options.voxelOrder.valuesOf(grid, values),
        meanStep(series.times, period), series.times.front().mean, nComponents);
}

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

    files.optional.attempt(
        "NIfTI files",
        [&]
        {
            for (const auto& [name, values] : volumes)
            {
                files.writeFrames(
                    name, series, truth.whole.period, series.grid, values);
            }
        });
}

void writeVectors(
    const ImageSeries& series, double period, const ScanDescription& scan,
    const SeriesFiles& files)
{
    const Tensor3 axes = files.inNifti().axes;
    std::vector<float> components;
    for (int axis = 0; axis < 3; ++axis)
    {
        const std::vector<float> values = series.values(
            [&](const Image& image, std::size_t voxel) {
                return along(transposeTimes(axes, image.velocity[voxel]), axis);
            });
        components.insert(components.end(), values.begin(), values.end());
    }
    files.writeFrames("velocity", series, period, series.grid, components, 3);

    std::vector<Vec3> encoded;
    encoded.reserve(series.encoding.components.size());
    for (const VelocityEncoding::Component& component :
         series.encoding.components)
    {
        encoded.push_back(transposeTimes(axes, component.direction));
    }
    writeSidecar(
        files.folder + "velocity" + files.suffix + ".json", scan, series,
        files.options.voxelOrder, encoded, period);
}

void writeFineTruth(
    const ImageSeries& series, const SeriesTruth& truth,
    const SeriesFiles& files)
{
    const FineTruth fine(
        series, truth, files.options.refinement, FineTruth::Alignment::nested);
    for (int axis = 0; axis < 3; ++axis)
    {
        files.writeFrames(
            text("truth_", axisNames[axis]), series, truth.whole.period,
            fine.grid, fine.velocity[axis]);
    }
    files.writeFrames(
        "truthMask", series, truth.whole.period, fine.grid, fine.mask);
}

} // namespace mri
