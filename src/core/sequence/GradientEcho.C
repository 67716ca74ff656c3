// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "GradientEcho.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

//- The time asked for, or the shortest if none was
double chooseTime(const char* name, double wanted, double shortest)
{
    if (wanted > 0 && wanted < shortest - timeTolerance)
    {
        throw Error(
            name, " ", wanted, " s is too short: the shortest possible ", name,
            " is ", std::ceil(shortest * 1e6) / 1e6, " s");
    }
    return std::max(wanted, shortest);
}

void checkGradient(
    double gradient, double limit, const char* name, const char* remedy)
{
    if (gradient > limit * (1 + 1e-12))
    {
        throw Error(
            "the ", name, " gradient would be ", gradient,
            " T/m, above maxGradient ", limit, "; ", remedy);
    }
}

//- Zeroth and first moment about `origin` of part of a block [cycles/m]
std::pair<Vec3, Vec3>
moments(const Block& block, double begin, double end, double origin)
{
    const Vec3 zeroth = block.winding(end) - block.winding(begin);
    return {
        (1 / twoPi) * zeroth,
        (1 / twoPi)
            * ((end - origin) * zeroth - block.windingIntegral(begin, end))};
}

} // namespace

double phaseEncoding(Index line, Index nLines, double fieldOfView)
{
    const Index centre = nLines / 2;
    return (line - centre) / fieldOfView;
}

void checkRepetitions(double count)
{
    constexpr Index maxRepetitions = 1'000'000;
    if (count > maxRepetitions)
    {
        throw Error(
            "the scan has ", count, " repetitions; at most ", maxRepetitions,
            " are allowed");
    }
}

GradientEcho::GradientEcho(
    const GradientEchoSettings& settings, const std::vector<Shot>& shots)
    : settings_(settings),
      sliceGradient_(
          settings.timeBandwidth
          / (gammaBar * settings.pulseDuration * settings.sliceThickness)),
      readGradient_(
          settings.matrix[0]
          / (gammaBar * settings.readoutDuration * settings.fieldOfView[0])),
      random_(settings.seed)
{
    const GradientLimits& limits = settings.limits;
    checkGradient(
        sliceGradient_, limits.amplitude, "slice",
        "raise rf/duration or sliceThickness, or lower rf/timeBandwidth");
    checkGradient(
        readGradient_, limits.amplitude, "readout",
        "raise readoutDuration or the size of a pixel");

    Pulse pulse;
    pulse.shape = PulseShape::sinc(
        settings.pulseDuration, settings.timeBandwidth, settings.window);
    pulse.amplitude = pulse.shape->amplitudeFor(settings.flipAngle);
    pulse.delay = limits.rampTime(sliceGradient_);
    pulse.centre = settings.pulseDuration / 2;
    excitation_ =
        trapezoid({0, 0, sliceGradient_}, pulse.delay, settings.pulseDuration);
    excitation_.pulse = pulse;

    chooseEncodingTime(shots);
    TE_ =
        chooseTime("TE", settings.TE, shortestTE(shots.front(), encodingTime_));

    for (const Shot& shot : shots)
    {
        spoilingTime_ =
            std::max(spoilingTime_, limits.shortestLobe(spoilingArea(shot)));
    }
    TR_ = chooseTime(
        "TR", settings.TR,
        excitation_.duration / 2 + TE_ + readout(shots.front()).duration
            - timeToEcho() + spoilingTime_);
}

Block GradientEcho::readout(const Shot& shot) const
{
    return trapezoid(
        readGradient_ * Vec3{std::cos(shot.angle), std::sin(shot.angle), 0},
        settings_.limits.rampTime(readGradient_),
        settings_.readoutDuration * (1.0 * nSamples() / settings_.matrix[0]));
}

double GradientEcho::timeToEcho() const
{
    return settings_.limits.rampTime(readGradient_)
           + (echoSample() + 0.5) * settings_.readoutDuration
                 / settings_.matrix[0];
}

double GradientEcho::shortestTE(const Shot& shot, double lobeTime) const
{
    return excitation_.duration / 2 + (shot.firstMoment ? 2 : 1) * lobeTime
           + timeToEcho();
}

std::vector<Vec3>
GradientEcho::encodingAreas(const Shot& shot, double lobeTime) const
{
    // Moments are taken about the end of the first lobe. Any spare time comes
    // before the lobes, which keeps the encoding close to the echo.
    const double spare =
        std::max(settings_.TE - shortestTE(shot, lobeTime), 0.0);
    const double end = excitation_.duration;
    const auto [slice0, slice1] =
        moments(excitation_, end / 2, end, end + spare + lobeTime);
    const auto [read0, read1] =
        moments(readout(shot), 0, timeToEcho(), -lobeTime);

    const Vec3 area = shot.offset - slice0 - read0;
    if (!shot.firstMoment)
    {
        return {area};
    }
    const Vec3 bipolar = (1 / lobeTime) * (*shot.firstMoment - slice1 - read1);
    return {0.5 * area - bipolar, 0.5 * area + bipolar};
}

Vec3 GradientEcho::spoilingArea(const Shot& shot) const
{
    return Vec3{
               settings_.readSpoilerCycles * settings_.matrix[0]
                   / settings_.fieldOfView[0],
               0, settings_.spoilerCycles / settings_.sliceThickness}
           - shot.offset;
}

void GradientEcho::chooseEncodingTime(const std::vector<Shot>& shots)
{
    for (const Shot& shot : shots)
    {
        const auto fits = [&](double lobeTime)
        {
            const std::vector<Vec3> areas = encodingAreas(shot, lobeTime);
            return std::all_of(
                areas.begin(), areas.end(),
                [&](const Vec3& area)
                { return settings_.limits.shortestLobe(area) <= lobeTime; });
        };
        if (encodingTime_ > 0 && fits(encodingTime_))
        {
            continue;
        }
        double tooShort = encodingTime_;
        encodingTime_ = 1;
        if (!fits(encodingTime_))
        {
            throw Error(
                "the encoding needs gradient lobes longer than a second; check "
                "the units of the resolution, maxGradient and maxSlewRate");
        }
        while (encodingTime_ - tooShort > timeTolerance)
        {
            const double middle = (tooShort + encodingTime_) / 2;
            (fits(middle) ? encodingTime_ : tooShort) = middle;
        }
    }
}

double GradientEcho::nextPhase()
{
    if (settings_.rfSpoiling == RfSpoiling::quadratic)
    {
        phase_ = std::fmod(phase_ + nPlayed_ * settings_.phaseIncrement, twoPi);
    }
    else if (settings_.rfSpoiling == RfSpoiling::random)
    {
        // The standard fixes the generator's output, but not a distribution's
        phase_ = twoPi * std::ldexp(static_cast<double>(random_()), -32);
    }
    ++nPlayed_;
    return phase_;
}

Sequence GradientEcho::newSequence() const
{
    Sequence sequence;
    sequence.echoSample = echoSample();
    sequence.countsLines = true;
    sequence.fieldOfView = {
        settings_.fieldOfView[0], settings_.fieldOfView[1],
        settings_.sliceThickness};
    return sequence;
}

void GradientEcho::play(Sequence& sequence, const Shot& shot, bool acquire)
{
    const GradientLimits& limits = settings_.limits;
    const double phase = nextPhase();
    double elapsed = 0;
    const auto append = [&](Block block)
    {
        elapsed += block.duration;
        sequence.append(std::move(block));
    };

    Block excitation = excitation_;
    excitation.pulse->phase = phase;
    append(excitation);
    append(delay(TE_ - shortestTE(shot, encodingTime_)));
    for (const Vec3& area : encodingAreas(shot, encodingTime_))
    {
        append(limits.lobe(area, encodingTime_));
    }

    Block reading = readout(shot);
    if (acquire)
    {
        Readout& window = reading.readout.emplace();
        window.nSamples = nSamples();
        window.delay = limits.rampTime(readGradient_);
        window.dwell = settings_.readoutDuration / settings_.matrix[0];
        window.phase = phase;
        window.counters = shot.counters;
    }
    append(reading);
    append(limits.lobe(spoilingArea(shot), spoilingTime_));
    append(delay(TR_ - elapsed));
}

} // namespace mri
