// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "VoxelAverage.H"
#include "files.H"
#include "imageFiles.H"
#include "reconstruct.H"
#include "writeImages.H"

#include <filesystem>
#include <iomanip>
#include <limits>
#include <numeric>

namespace mri
{
namespace
{

//- A voxel belongs to the vessel if the mesh fills this much of it
constexpr double inVessel = 0.5;

//- One image beside the flow
struct Comparison
{
    const Image& image;
    const std::vector<Vec3>& truth;
    const std::vector<double>& fraction;
    const VelocityEncoding& encoding;

    template<class Function>
    std::vector<float> map(const Function& valueAt) const
    {
        std::vector<float> values(fraction.size());
        for (std::size_t voxel = 0; voxel < values.size(); ++voxel)
        {
            values[voxel] = static_cast<float>(valueAt(voxel));
        }
        return values;
    }

    //- What the scan would show of the true velocity
    Vec3 measurable(std::size_t voxel) const
    {
        Vec3 velocity;
        for (const auto& component : encoding.components)
        {
            velocity +=
                dot(truth[voxel], component.direction) * component.direction;
        }
        return velocity;
    }

    std::vector<Map> maps() const;
    std::vector<Panel>
    panels(const std::vector<Map>& maps, double brightest) const;

    //- The numbers of a row of flow.csv
    std::vector<double> figures(const ImageGrid& grid) const;
};

std::vector<Map> Comparison::maps() const
{
    std::vector<Map> list{
        {"magnitude", map([&](std::size_t v) { return image.magnitude[v]; })},
        {"fluidFraction", map([&](std::size_t v) { return fraction[v]; })}};
    for (const auto& component : encoding.components)
    {
        const auto measured = [&](std::size_t v)
        { return dot(image.velocity[v], component.direction); };
        const auto exact = [&](std::size_t v)
        { return dot(truth[v], component.direction); };
        list.push_back({"velocity_" + component.name, map(measured)});
        list.push_back({"cfd_" + component.name, map(exact)});
        list.push_back(
            {"difference_" + component.name,
             map(
                 [&](std::size_t v) {
                     return fraction[v] >= inVessel ? measured(v) - exact(v)
                                                    : 0;
                 })});
    }
    if (!encoding.components.empty())
    {
        list.push_back(
            {"aliased",
             map([&](std::size_t v) { return encoding.aliases(truth[v]); })});
    }
    return list;
}

std::vector<Panel>
Comparison::panels(const std::vector<Map>& maps, double brightest) const
{
    // Phase means nothing where there is no signal
    std::vector<Panel> list;
    for (std::size_t i = 2; i + 1 < maps.size(); ++i)
    {
        const auto& component = encoding.components[(i - 2) / 3];
        const std::size_t kind = (i - 2) % 3;
        const char* const titles[] = {"MRI", "CFD, voxel mean", "MRI - CFD"};
        const auto shown = [&](std::size_t v)
        {
            return fraction[v] >= inVessel
                   || (kind == 0 && image.magnitude[v] > 0.15 * brightest);
        };
        list.push_back(
            {text(titles[kind], ": ", component.name, " velocity (m/s)"),
             map([&](std::size_t v)
                 { return shown(v) ? maps[i].values[v] : NAN; }),
             component.venc / (kind == 2 ? 5 : 1), true});
    }
    return list;
}

std::vector<double> Comparison::figures(const ImageGrid& grid) const
{
    // Through the middle plane, with the mesh as the vessel's outline
    const std::size_t planeStart = grid.index(0, 0, grid.middle(2));
    const std::size_t planeEnd = grid.index(0, 0, grid.middle(2) + 1);
    const Vec3 area = grid.spacing[0] * grid.spacing[1] * grid.axes.z;
    double rates[2] = {0, 0};
    double peaks[2] = {0, 0};
    double squares = 0;
    double nVoxels = 0;
    double nAliased = 0;
    for (std::size_t voxel = 0; voxel < fraction.size(); ++voxel)
    {
        const Vec3 velocities[] = {image.velocity[voxel], measurable(voxel)};
        const bool inside = fraction[voxel] >= inVessel;
        for (const int n : {0, 1})
        {
            rates[n] += voxel >= planeStart && voxel < planeEnd
                            ? fraction[voxel] * dot(velocities[n], area)
                            : 0;
            peaks[n] = std::max(peaks[n], inside ? mag(velocities[n]) : 0);
        }
        squares += inside ? std::pow(mag(velocities[0] - velocities[1]), 2) : 0;
        nVoxels += inside;
        nAliased += encoding.aliases(truth[voxel]);
    }
    return {
        rates[0],
        rates[1],
        peaks[0],
        peaks[1],
        std::sqrt(squares / std::max(nVoxels, 1.0)),
        nVoxels,
        nAliased};
}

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

//- The mean time of an image: in the cycle for a cine, else in the sequence
double timeOf(const ImageData& image, double period)
{
    const double first = image.centreTimes.front();
    double sum = 0;
    for (const double time : image.centreTimes)
    {
        sum += period > 0 ? std::remainder(time - first, period) : time - first;
    }
    const double mean = first + sum / sizeOf(image.centreTimes);
    return period > 0 ? std::fmod(mean + period, period) : mean;
}

//- Leaves out the kinds of file that need something which is not installed
class OptionalFiles
{
    //- Why each kind is missing
    std::map<std::string, std::string> reasons_;

public:
    template<class Function>
    void attempt(const char* kind, const Function& write)
    {
        try
        {
            if (!reasons_.count(kind))
            {
                write();
            }
        }
        catch (const Unavailable& problem)
        {
            reasons_[kind] = problem.what();
        }
    }

    std::string warnings() const
    {
        std::string lines;
        for (const auto& [kind, reason] : reasons_)
        {
            lines +=
                text("Warning: no ", kind, " are written: ", reason, ".\n");
        }
        return lines;
    }
};

//- The images of one slice and contrast, in time
class Series
{
    const ScanLayout& layout_;
    const Placement& placement_;
    const GroundTruth& truth_;
    const VelocityEncoding encoding_;
    std::string folder_;
    std::string suffix_;

public:
    Series(
        const ScanLayout& layout, const Placement& placement,
        const GroundTruth& truth, std::string folder, std::string suffix)
        : layout_(layout),
          placement_(placement),
          truth_(truth),
          encoding_(layout),
          folder_(std::move(folder) + '/'),
          suffix_(std::move(suffix))
    {
    }

    void write(
        const std::vector<const ImageData*>& frames, std::ostream& table,
        std::ostream& log, OptionalFiles& optional) const;
};

void Series::write(
    const std::vector<const ImageData*>& frames, std::ostream& table,
    std::ostream& log, OptionalFiles& optional) const
{
    const ImageGrid grid = layout_.imageOf(frames.front()->slice);
    VoxelAverage average(truth_.mesh, truth_.flow, grid, !layout_.selective);
    std::vector<Image> images;
    double brightest = 1e-30;
    for (const ImageData* frame : frames)
    {
        const std::vector<double>& magnitude =
            images.emplace_back(reconstruct(*frame, layout_, encoding_))
                .magnitude;
        const auto storable = [](double value) {
            return std::isfinite(value)
                   && value < std::numeric_limits<float>::max();
        };
        if (!std::all_of(magnitude.begin(), magnitude.end(), storable))
        {
            throw Error(
                "an image is not finite in single precision, and is not "
                "written. Check M0 and the noise");
        }
        brightest = std::max(
            brightest, *std::max_element(magnitude.begin(), magnitude.end()));
    }

    const bool cine =
        frames.back()->cardiacPhase != 0 && frames.back()->repetition == 0;
    std::map<std::string, std::vector<float>> volumes;
    std::vector<std::pair<double, std::string>> files;
    for (std::size_t n = 0; n < frames.size(); ++n)
    {
        const ImageData& frame = *frames[n];
        std::vector<double> times = frame.centreTimes;
        std::transform(
            times.begin(), times.end(), times.begin(),
            [this](double time) { return time + truth_.startTime; });
        const std::vector<Vec3> exact = average.velocity(
            encoding_.components.empty() ? std::vector<double>() : times);
        const Comparison comparison{
            images[n], exact, average.fraction, encoding_};
        const std::string tag =
            text(suffix_, '_', std::setfill('0'), std::setw(3), n);
        files.emplace_back(
            timeOf(frame, cine ? truth_.period : 0), "image" + tag + ".vti");

        std::vector<Map> maps = comparison.maps();
        for (const Map& map : maps)
        {
            volumes[map.name].insert(
                volumes[map.name].end(), map.values.begin(), map.values.end());
        }
        const auto draw = [&](const char* name,
                              const std::vector<Panel>& panels, int nColumns)
        {
            optional.attempt(
                "pictures",
                [&] {
                    writePng(
                        text(folder_, name, tag, ".png"), grid, panels,
                        nColumns);
                });
        };
        draw(
            "magnitude",
            {{"Magnitude (M0)", maps.front().values, brightest, false}}, 1);
        if (!encoding_.components.empty())
        {
            draw("velocity", comparison.panels(maps, brightest), 3);
            maps.push_back(
                vectorMap("velocity", images[n].velocity, placement_));
            maps.push_back(vectorMap("cfdVelocity", exact, placement_));

            const std::vector<double> figures = comparison.figures(grid);
            table << frame.slice << ',' << frame.contrast << ','
                  << frame.repetition << ',' << frame.cardiacPhase << ','
                  << files.back().first;
            for (const double figure : figures)
            {
                table << ',' << figure;
            }
            table << '\n';
            log << std::setw(9) << files.back().first << std::setw(10)
                << 1e6 * figures[0] << std::setw(10) << 1e6 * figures[1]
                << std::setw(10) << figures[2] << std::setw(10) << figures[3]
                << std::setw(12) << figures[4]
                << (figures[6] > 0 ? text(
                        "  ", figures[6], " voxels aliased: raise venc\n")
                    : figures[5] == 0 ? "  no voxel is half fluid\n"
                                      : "\n");
        }
        writeVti(
            folder_ + files.back().second, placement_.inCase(grid), maps,
            truth_.unit);
    }

    const double frameTime =
        files.size() > 1 ? std::abs(files.back().first - files.front().first)
                               / static_cast<double>(files.size() - 1)
                         : 0;
    optional.attempt(
        "NIfTI files",
        [&]
        {
            for (const auto& [name, values] : volumes)
            {
                writeNifti(
                    folder_ + name + suffix_ + ".nii", placement_.inCase(grid),
                    values, frameTime);
            }
        });
    writePvd(folder_ + "image" + suffix_ + ".pvd", files);
}

std::string writeInto(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, const Placement& placement,
    const GroundTruth& truth)
{
    std::map<std::pair<int, int>, std::vector<const ImageData*>> series;
    for (const ImageData& image : images)
    {
        series[{image.slice, image.contrast}].push_back(&image);
    }

    OptionalFiles optional;
    std::ostringstream table;
    std::ostringstream log;
    table << std::setprecision(8);
    log << std::fixed << std::setprecision(4);
    for (const auto& [key, frames] : series)
    {
        const std::string suffix =
            series.size() > 1 ? text("_slice", key.first, "_echo", key.second)
                              : "";
        Series(layout, placement, truth, folder, suffix)
            .write(frames, table, log, optional);
    }
    if (!table.str().empty())
    {
        writeAtomically(
            folder + "/flow.csv",
            [&](std::ostream& out)
            {
                out << "slice,contrast,repetition,phase,time,flowRate,"
                       "cfdFlowRate,peakVelocity,cfdPeakVelocity,rmsError,"
                       "voxels,aliasedVoxels\n"
                    << table.str();
            });
    }
    return optional.warnings()
           + (log.str().empty()
                  ? ""
                  : "     time    flow rate (ml/s)    peak speed "
                    "(m/s)   rms error\n      (s)       MRI       "
                    "CFD       MRI       CFD       (m/s)\n"
                        + log.str());
}

} // namespace

std::string writeImages(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, const Placement& placement,
    const GroundTruth& truth)
{
    // The last images stay until all new ones are made
    namespace fs = std::filesystem;
    const std::string partial = folder + ".partial";
    fs::remove_all(partial);
    fs::create_directories(partial);
    try
    {
        std::string log = writeInto(partial, images, layout, placement, truth);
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
