// SPDX-License-Identifier: GPL-3.0-or-later

#include "ImageSeries.H"

#include "Findings.H"
#include "background.H"
#include "unwrap.H"

#include <limits>

namespace mri
{

ImageSeries::ImageSeries(
    ImageOutput& output, const std::vector<const ImageData*>& frames,
    std::string suffix)
    : out_(output),
      frames_(frames),
      suffix_(std::move(suffix)),
      grid_(out_.layout.imageOf(frames.front()->slice))
{
    if (measuresVelocity()
        && (out_.options.mapTurbulence || out_.truth.turbulent))
    {
        stressEncoding_.emplace(
            out_.layout, frames.front()->slice, frames.front()->contrast);
    }
    std::vector<double> centralTimes;
    centralTimes.reserve(frames.size());
    for (const ImageData* frame : frames)
    {
        centralTimes.push_back(FrameTime(*frame, {}, 0).mean);
    }
    findAnatomies(centralTimes);

    const std::unique_ptr<ParallelImaging> parallel = chooseMethod();
    for (const ImageData* frame : frames)
    {
        const std::vector<double>& magnitude =
            images_
                .emplace_back(reconstruct(
                    *frame, out_.layout, out_.encoding, parallel.get(),
                    stressEncoding_ ? &*stressEncoding_ : nullptr))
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
    if (averageOf(0).overlaps().empty())
    {
        out_.warnings.insert(
            "Warning: an image lies beside the mesh, so any fluid that it "
            "shows is folded in. Check its centre with blochSequence; for a "
            "Pulseq file, layout/centre moves it.\n");
    }
    if (out_.options.correctBackground && measuresVelocity())
    {
        correctBackground();
    }
    if (out_.options.unwrap)
    {
        unwrapVelocity(images_, grid_, out_.encoding);
        for (std::vector<Image>& earlier : earlierImages_)
        {
            unwrapVelocity(earlier, grid_, out_.encoding);
        }
    }
    for (Image& image : images_)
    {
        image.phases.clear();
        image.unwrapped = out_.options.unwrap;
    }
    findTimes();
    if (out_.truth.meshAt)
    {
        std::transform(
            times_.begin(), times_.end(), centralTimes.begin(),
            [](const FrameTime& time) { return time.mean; });
        findAnatomies(centralTimes);
    }
}

void ImageSeries::findAnatomies(const std::vector<double>& times)
{
    const GroundTruth& truth = out_.truth;
    anatomies_.clear();
    for (const double time : times)
    {
        if (!truth.meshAt && !anatomies_.empty())
        {
            anatomies_.push_back(anatomies_.front());
            continue;
        }
        const std::shared_ptr<const Mesh> moved =
            truth.meshAt ? truth.meshAt(truth.startTime + time) : nullptr;
        const Mesh& mesh = moved ? *moved : truth.mesh;
        anatomies_.push_back(std::make_shared<Anatomy>(Anatomy{
            moved, mesh, {mesh, truth.flow, grid_, !out_.layout.selective}}));
    }
}

void ImageSeries::correctBackground()
{
    earlierImages_.push_back(images_);
    if (const StrayField* field = out_.truth.concomitantField)
    {
        const std::vector<StrayPhase> phases = concomitantPhases(
            *frames_.front(), out_.layout, out_.encoding, *field);
        for (Image& image : images_)
        {
            removePhases(image, grid_, out_.encoding, phases);
        }
    }
    earlierImages_.push_back(images_);

    constexpr std::size_t fewestVoxels = 20;
    std::array<double, 3> left{};
    for (std::size_t n = 0; n < images_.size(); ++n)
    {
        const std::vector<std::size_t> still =
            stillVoxels(images_[n], grid_, averageOf(n).fraction);
        if (!out_.truth.hasTissue || still.size() < fewestVoxels)
        {
            out_.warnings.insert(
                "Warning: the image shows too little still tissue for a fit, "
                "so eddy currents are not corrected. Add the entry tissue to "
                "mriProperties, or widen the field of view.\n");
            images_ = earlierImages_.back();
            return;
        }
        removeFittedPhase(images_[n], grid_, out_.encoding, still);
        for (std::size_t stage = 0; stage < left.size(); ++stage)
        {
            left[stage] = std::max(
                left[stage],
                shareOfVenc(
                    stage < 2 ? earlierImages_[stage][n] : images_[n],
                    out_.encoding, still));
        }
    }
    out_.remarks += text(
        "Background in still tissue, as a share of the venc (rms): ",
        percent(left[0]), " uncorrected, ", percent(left[1]),
        " less the concomitant phase, ", percent(left[2]), " corrected\n");
}

TurbulenceMaps ImageSeries::turbulenceOf(std::size_t frame)
{
    return {
        images_[frame],
        averageOf(frame).stress(
            flowTimes(times_[frame]), times_[frame].weights),
        averageOf(frame), *stressEncoding_, out_.options.density};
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
    const std::vector<Vec3> flow =
        truthOf(frame, FrameTime(*frames_[frame], {}, 0));
    double faint = 1e-100;
    for (std::size_t voxel = 0; voxel < flow.size(); ++voxel)
    {
        faint = std::max(
            faint, averageOf(frame).fraction[voxel] > 0
                       ? 0.05 * image.magnitude[voxel]
                       : 0);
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
            weight[voxel] = averageOf(frame).fraction[voxel]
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

std::vector<Gauge> ImageSeries::gaugesOf(std::size_t frame)
{
    const Mesh& mesh = anatomies_[frame]->mesh;
    std::string warnings;
    std::vector<Gauge> gauges =
        grid_.size[2] > 1
            ? planeGauges(mesh, grid_, out_.truth.planes, warnings)
            : lumenGauges(mesh, grid_, averageOf(frame));
    out_.warnings.insert(warnings);
    return gauges;
}

void ImageSeries::measure()
{
    if (!measuresVelocity())
    {
        return;
    }
    std::vector<Gauge> gauges = gaugesOf(0);
    std::vector<Index> vessels;
    vessels.reserve(gauges.size());
    for (const Gauge& gauge : gauges)
    {
        vessels.push_back(out_.tables.addVessel(gauge, out_.placement));
    }
    std::optional<GaugeRates> rates(std::in_place, out_.truth.flow, gauges);
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        if (n > 0 && out_.truth.meshAt)
        {
            followGauges(gauges, gaugesOf(n));
            rates.emplace(out_.truth.flow, gauges);
        }
        const std::vector<Vec3> exact = truthOf(n, times_[n]);
        const auto figuresOf = [&](const Gauge& gauge, bool wholeImage)
        {
            const auto of = [&](const Image& image)
            {
                return Comparison{image, exact, averageOf(n), out_.encoding}
                    .figures(gauge, wholeImage);
            };
            FlowFigures figures = of(images_[n]);
            for (const std::vector<Image>& earlier : earlierImages_)
            {
                figures.earlierRates.push_back(of(earlier[n]).rates[0]);
            }
            return figures;
        };
        out_.tables.add(
            {}, *frames_[n], times_[n],
            figuresOf(wholePlane(grid_, averageOf(n)), true));
        const std::map<Index, double> shares = fieldShares(
            out_.truth.flow, flowTimes(times_[n]), times_[n].weights);
        for (std::size_t i = 0; i < gauges.size(); ++i)
        {
            FlowFigures figures = figuresOf(gauges[i], false);
            figures.rates[1] = rates->of(i, shares);
            out_.tables.add(vessels[i], *frames_[n], times_[n], figures);
        }
    }
    if (stressEncoding_)
    {
        measureTurbulence();
    }
}

void ImageSeries::measureTurbulence()
{
    if (!stressEncoding_->measuresEnergy)
    {
        out_.warnings.insert(
            "The turbulent kinetic energy needs 'encoding all;' or 'encoding "
            "icosahedral;', so it is not mapped.\n");
        return;
    }
    for (std::size_t n = 0; n < frames_.size(); ++n)
    {
        const ImageData& frame = *frames_[n];
        const auto [energy, cfdEnergy, peak, cfdPeak] =
            turbulenceOf(n).figures(grid_);
        out_.turbulenceRows += text(
            std::setprecision(8), frame.slice, ',', frame.contrast, ',',
            frame.repetition, ',', frame.cardiacPhase, ',', times_[n].mean, ',',
            energy, ',', cfdEnergy, ',', peak, ',', cfdPeak, '\n');
        out_.remarks += text(
            "Turbulent kinetic energy at ", figure(times_[n].mean),
            " s: ", figure(energy, 1e-3), " mJ (CFD ", figure(cfdEnergy, 1e-3),
            "), peak ", figure(peak), " J/m3 (CFD ", figure(cfdPeak), ")\n");
    }
}

} // namespace mri
