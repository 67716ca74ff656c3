// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "GradientEcho.H"
#include "mriConstants.H"

namespace mri
{
namespace
{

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

Sequence GradientEchoSettings::newSequence() const
{
    Sequence sequence;
    sequence.echoSample = readout().echoSample();
    sequence.countsLines = true;
    sequence.fieldOfView = {fieldOfView[0], fieldOfView[1], sliceThickness};
    return sequence;
}

GradientEcho::GradientEcho(
    const GradientEchoSettings& settings, const std::vector<Shot>& shots)
    : settings_(settings),
      excitation_(settings.excitation().block(settings.limits)),
      readout_(settings.readout()),
      random_(settings.seed)
{
    const GradientLimits& limits = settings.limits;
    chooseEncodingTime(shots);
    for (const Shot& shot : shots)
    {
        spoilingTime_ =
            std::max(spoilingTime_, limits.shortestLobe(spoilingArea(shot)));
    }
    const Shot& first = shots.front();
    const double shortest = shortestTE(first, encodingTime_);
    chooseTime("TE", settings.TE, shortest);

    const auto shortestTR = [&]
    {
        return settings.preparationTime + excitation_.duration / 2 + shortest
               + spareTime(first, encodingTime_) + timeAfterEcho();
    };
    TR_ = limits.rounded(chooseTime("TR", settings.TR, shortestTR()));
    if (settings.isBalanced && settings.TE == 0)
    {
        // Off-resonance is refocused half way between the pulses
        settings_.TE =
            shortest
            + std::clamp(
                TR_ / 2 - shortest, 0.0, std::max(TR_ - shortestTR(), 0.0));
    }
}

double GradientEcho::timeAfterEcho() const
{
    return readout_.duration() - readout_.timeToEcho() + spoilingTime_;
}

double GradientEcho::spareTime(const Shot& shot, double lobeTime) const
{
    return settings_.limits.rounded(
        std::max(settings_.TE - shortestTE(shot, lobeTime), 0.0));
}

double GradientEcho::shortestTE(const Shot& shot, double lobeTime) const
{
    return excitation_.duration / 2 + (shot.firstMoment ? 2 : 1) * lobeTime
           + readout_.timeToEcho();
}

std::vector<Vec3>
GradientEcho::encodingAreas(const Shot& shot, double lobeTime) const
{
    // Moments are taken about the end of the first lobe. Any spare time comes
    // before the lobes, which keeps the encoding close to the echo.
    const double spare = spareTime(shot, lobeTime);
    const double end = excitation_.duration;
    const auto [slice0, slice1] =
        moments(excitation_, end / 2, end, end + spare + lobeTime);
    const auto [read0, read1] = moments(
        readout_.block(shot.angle), 0, readout_.timeToEcho(), -lobeTime);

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
    if (settings_.isBalanced)
    {
        return -readout_.areaAfterEcho()
                   * Vec3{std::cos(shot.angle), std::sin(shot.angle), 0}
               - shot.offset - halfArea(excitation_);
    }
    return settings_.spoilerArea() - shot.offset;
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
            (fits(settings_.limits.roundedUp(middle)) ? encodingTime_
                                                      : tooShort) = middle;
        }
        encodingTime_ = settings_.limits.roundedUp(encodingTime_);
    }
}

double GradientEcho::nextPhase()
{
    if (settings_.rfSpoiling == RfSpoiling::quadratic)
    {
        phase_ = std::fmod(phase_ + nPlayed_ * settings_.phaseIncrement, twoPi);
    }
    else if (settings_.rfSpoiling == RfSpoiling::linear)
    {
        phase_ = std::fmod(nPlayed_ * settings_.phaseIncrement, twoPi);
    }
    else if (settings_.rfSpoiling == RfSpoiling::random)
    {
        // The standard fixes the generator's output, but not a distribution's
        phase_ = twoPi * std::ldexp(static_cast<double>(random_()), -32);
    }
    ++nPlayed_;
    return phase_;
}

void GradientEcho::play(Sequence& sequence, const Shot& shot, bool acquire)
{
    const GradientLimits& limits = settings_.limits;
    const double phase = nextPhase();
    double elapsed = settings_.preparationTime;
    const auto append = [&](Block block)
    {
        elapsed += block.duration;
        sequence.append(std::move(block));
    };

    Block excitation = withPulseAt(excitation_, phase, shot.position);
    if (settings_.isBalanced)
    {
        // Rising flip angles damp the signal's swings towards its steady state
        constexpr double nRising = 8;
        excitation.pulse->amplitude *= std::min(nPlayed_ / nRising, 1.0);
    }
    append(excitation);
    append(delay(spareTime(shot, encodingTime_)));
    for (const Vec3& area : encodingAreas(shot, encodingTime_))
    {
        append(limits.lobe(area, encodingTime_));
    }

    // The receiver's phase centres the partitions on their slab
    append(
        acquire ? readout_.block(
            shot.angle, phase - twoPi * shot.offset.z * shot.position,
            shot.counters)
                : readout_.block(shot.angle));
    append(limits.lobe(spoilingArea(shot), spoilingTime_));
    append(delay(TR_ - elapsed));
}

} // namespace mri
