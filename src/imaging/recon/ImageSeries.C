// SPDX-License-Identifier: GPL-3.0-or-later

#include "ImageSeries.H"

#include "VesselViews.H"
#include "unwrap.H"

#include <limits>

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

ImageSeries::ImageSeries(
    ImageOutput& output, const std::vector<const ImageData*>& frames,
    std::string suffix)
    : out_(output),
      frames_(frames),
      suffix_(std::move(suffix)),
      grid_(out_.layout.imageOf(frames.front()->slice)),
      average_(out_.truth.mesh, out_.truth.flow, grid_, !out_.layout.selective)
{
    const std::unique_ptr<ParallelImaging> parallel = chooseMethod();
    for (const ImageData* frame : frames)
    {
        const std::vector<double>& magnitude =
            images_
                .emplace_back(reconstruct(
                    *frame, out_.layout, out_.encoding, parallel.get()))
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
    }
    if (average_.overlaps().empty())
    {
        out_.warnings.insert(
            "Warning: an image lies beside the mesh, so any fluid that it "
            "shows is folded in. Check its centre with blochSequence; for a "
            "Pulseq file, layout/centre moves it.\n");
    }
    if (out_.options.unwrap)
    {
        unwrapVelocity(images_, grid_, out_.encoding);
    }
    for (Image& image : images_)
    {
        image.phases.clear();
        image.unwrapped = out_.options.unwrap;
    }
    findTimes();
}

std::unique_ptr<ParallelImaging> ImageSeries::chooseMethod()
{
    using Method = ReconOptions::Method;
    const ImageData& first = *frames_.front();
    const auto make = [&]
    {
        ImageGrid encoded = out_.layout.encoded;
        encoded.centre = grid_.centre;
        return std::make_unique<ParallelImaging>(
            first, out_.layout, out_.options,
            out_.options.trueMaps ? out_.truth.coilMaps(encoded)
                                  : CoilImages());
    };
    if (out_.options.method != Method::automatic || out_.options.trueMaps)
    {
        return out_.options.method == Method::fourier ? nullptr : make();
    }

    // An elliptical scan leaves out a fifth of the lines, and folds nothing
    const double skipped = skippedShare(first.sets.front(), out_.layout);
    if (skipped < (grid_.size[2] > 1 ? 0.3 : 0.01))
    {
        return nullptr;
    }
    std::string obstacle = "there is only one coil";
    try
    {
        if (first.sets.front().coils.size() > 1)
        {
            std::unique_ptr<ParallelImaging> parallel = make();
            out_.warnings.insert(
                "Skipped lines are filled in by parallel imaging.\n");
            return parallel;
        }
    }
    catch (const Error& problem)
    {
        obstacle = problem.what();
    }
    out_.warnings.insert(text(
        "Warning: ", std::lround(100 * skipped),
        " % of the lines are skipped and stay zero, so the images may fold: ",
        obstacle, ".\n"));
    return nullptr;
}

std::vector<double> ImageSeries::sharesOfLines(std::size_t frame)
{
    // If the flow changes a little, a set's image changes by i times itself
    // times the change of its phase. Its lines bring that to each voxel, whose
    // own phase then changes by that over the image.
    const Image& image = images_[frame];
    const std::vector<Vec3> flow = truthOf(FrameTime(*frames_[frame], {}, 0));
    double faint = 1e-100;
    for (std::size_t voxel = 0; voxel < flow.size(); ++voxel)
    {
        faint = std::max(
            faint,
            average_.fraction[voxel] > 0 ? 0.05 * image.magnitude[voxel] : 0);
    }

    std::vector<double> shares;
    std::vector<Complex> change(flow.size());
    std::vector<Complex> weight(flow.size());
    for (std::size_t set = 1;
         measuresVelocity() && set < out_.layout.momentSteps.size(); ++set)
    {
        const Vec3& step = out_.layout.momentSteps[set];
        for (std::size_t voxel = 0; voxel < flow.size(); ++voxel)
        {
            const Complex turn =
                std::polar(1.0, -twoPi * dot(step, image.velocity[voxel]));
            change[voxel] = image.magnitude[voxel]
                            * std::abs(dot(step, flow[voxel])) * turn;
            weight[voxel] = average_.fraction[voxel]
                            / std::max(image.magnitude[voxel], faint) * turn;
        }
        const std::vector<double> ofSet = lineShares(weight, change, grid_);
        shares.resize(ofSet.size());
        std::transform(
            ofSet.begin(), ofSet.end(), shares.begin(), shares.begin(),
            std::plus<>());
    }
    return shares;
}

void ImageSeries::findTimes()
{
    // With no labels, a cine is known by frames that take turns in every beat
    const ImageData& first = *frames_.front();
    const ImageData& last = *frames_.back();
    const bool cine = last.repetition == first.repetition
                          ? last.cardiacPhase != first.cardiacPhase
                          : !first.lineTimes.empty()
                                && last.lineTimes.front().second
                                       < first.lineTimes.back().second;
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        // Outside a cine, lines that come before and after the central one have
        // its time
        const FrameTime ofLines(
            *frames_[n], sharesOfLines(n), cine ? out_.truth.period : 0);
        const FrameTime ofCentre(*frames_[n], {}, 0);
        const double middle =
            (ofLines.times.front() + ofLines.times.back()) / 2;
        times_.push_back(
            cine || std::abs(middle - ofCentre.mean) > ofLines.width / 4
                ? ofLines
                : ofCentre);
    }
}

std::vector<double> ImageSeries::flowTimes(const FrameTime& frame) const
{
    std::vector<double> times =
        measuresVelocity() ? frame.times : std::vector<double>();
    for (double& time : times)
    {
        time += out_.truth.startTime;
    }
    return times;
}

void ImageSeries::measure()
{
    if (!measuresVelocity())
    {
        return;
    }
    std::string warnings;
    const std::vector<Gauge> gauges =
        grid_.size[2] > 1
            ? planeGauges(out_.truth.mesh, grid_, out_.truth.planes, warnings)
            : lumenGauges(out_.truth.mesh, grid_, average_);
    out_.warnings.insert(warnings);
    std::vector<Index> vessels;
    vessels.reserve(gauges.size());
    for (const Gauge& gauge : gauges)
    {
        vessels.push_back(out_.tables.addVessel(gauge, out_.placement));
    }
    const Gauge whole = wholePlane(grid_, average_);
    GaugeRates rates(out_.truth.flow, gauges);
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        const std::vector<Vec3> exact = truthOf(times_[n]);
        const Comparison comparison{images_[n], exact, average_, out_.encoding};
        out_.tables.add(
            {}, *frames_[n], times_[n], comparison.figures(whole, true));
        const std::map<Index, double> shares = fieldShares(
            out_.truth.flow, flowTimes(times_[n]), times_[n].weights);
        for (std::size_t i = 0; i < gauges.size(); ++i)
        {
            FlowFigures figures = comparison.figures(gauges[i], false);
            figures.rates[1] = rates.of(i, shares);
            out_.tables.add(vessels[i], *frames_[n], times_[n], figures);
        }
    }
}

void ImageSeries::writeVolumes()
{
    const ImageGrid inCase = out_.placement.inCase(grid_);
    std::map<std::string, std::vector<float>> volumes;
    std::vector<std::pair<double, std::string>> files;
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        const std::vector<Vec3> exact = truthOf(times_[n]);
        std::vector<Map> maps =
            Comparison{images_[n], exact, average_, out_.encoding}.maps();
        for (const Map& map : maps)
        {
            volumes[map.name].insert(
                volumes[map.name].end(), map.values.begin(), map.values.end());
        }
        if (measuresVelocity())
        {
            maps.push_back(
                vectorMap("velocity", images_[n].velocity, out_.placement));
            maps.push_back(vectorMap("cfdVelocity", exact, out_.placement));
        }
        files.emplace_back(times_[n].mean, fileName("image", n, ".vti"));
        writeVti(
            out_.folder + files.back().second, inCase, maps, out_.truth.unit);
    }
    writePvd(out_.folder + "image" + suffix_ + ".pvd", files);

    const double frameTime = std::abs(times_.back().mean - times_.front().mean)
                             / std::max(sizeOf(times_) - 1, 1);
    out_.optional.attempt(
        "NIfTI files",
        [&]
        {
            for (const auto& [name, values] : volumes)
            {
                writeNifti(
                    out_.folder + name + suffix_ + ".nii",
                    out_.options.caseIsLps
                        ? Placement{{}, {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}}}
                              .inCase(inCase)
                        : inCase,
                    values, frameTime, times_.front().mean);
            }
        });
}

void ImageSeries::draw()
{
    double brightest = 1e-30;
    double fastest = 1e-3;
    for (const Image& image : images_)
    {
        brightest = std::max(
            brightest,
            *std::max_element(image.magnitude.begin(), image.magnitude.end()));
    }
    for (const FrameTime& time : times_)
    {
        for (const Vec3& velocity : truthOf(time))
        {
            fastest = std::max(fastest, mag(velocity));
        }
    }

    const VesselViews views(out_.truth.mesh, grid_, average_);
    std::map<std::string, std::vector<Sheet>> sheets;
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        const std::vector<Vec3> exact = truthOf(times_[n]);
        const Comparison comparison{images_[n], exact, average_, out_.encoding};
        sheets["magnitude"].push_back(
            {{middleSlice(
                 grid_,
                 {"Magnitude (M0)",
                  comparison.map([&](std::size_t voxel)
                                 { return images_[n].magnitude[voxel]; }),
                  brightest, false})},
             1});
        if (measuresVelocity())
        {
            sheets["velocity"].push_back(
                views.velocity(comparison, times_[n].mean));
        }
        if (measuresVelocity() && grid_.size[2] > 1)
        {
            sheets["speed"].push_back(
                views.speed(comparison, times_[n].mean, fastest));
        }
    }
    for (const auto& item : sheets)
    {
        const std::vector<Sheet>& frames = item.second;
        for (std::size_t n = 0; n < frames.size(); ++n)
        {
            writePicture(
                out_.folder + fileName(item.first, n, ".png"), frames[n]);
        }
        if (frames.size() > 1)
        {
            out_.optional.attempt(
                "animations",
                [&] {
                    writeAnimation(
                        out_.folder + item.first + suffix_ + ".gif", frames);
                });
        }
    }
}

} // namespace mri
