// SPDX-License-Identifier: GPL-3.0-or-later

#include "Block.H"
#include "mriConstants.H"

namespace mri
{

double Pulse::flipAngle() const
{
    return gammaProton * std::abs(amplitude * shape->envelope().area());
}

PulseUse Pulse::useByFlipAngle() const
{
    return flipAngle() < 90.01 * degree ? PulseUse::excitation
                                        : PulseUse::refocusing;
}

double Readout::receiverPhase(Index sample) const
{
    return phase - twoPi * frequency * (sample + 0.5) * dwell
           + (phaseShape ? (*phaseShape)[sample] : 0);
}

Index Readout::samplesUpTo(double time) const
{
    const double count =
        std::floor((time + timeTolerance - delay) / dwell + 0.5);
    return static_cast<Index>(std::clamp<double>(count, 0, nSamples));
}

double Block::eventsEnd() const
{
    return std::max(
        {gradient.end(), pulse ? pulse->end() : 0,
         readout ? readout->end() : 0});
}

void Block::addVertex(double time, const Vec3& value)
{
    gradient.append(time, value);
    corners.push_back(time);
}

Vec3 Block::winding(double time) const
{
    return gammaProton * gradient.at(time).area;
}

Vec3 Block::windingIntegral(double begin, double end) const
{
    const auto from = gradient.at(begin);
    return gammaProton
           * (gradient.at(end).areaIntegral - from.areaIntegral
              - (end - begin) * from.area);
}

bool Block::hasConstantGradient(double begin, double end) const
{
    const Vec3 value = gradient.at(begin).value;
    const auto& points = gradient.points();
    auto point = std::partition_point(
        points.begin(), points.end(),
        [&](const auto& candidate) { return candidate.time <= begin; });
    for (; point != points.end() && point->time < end; ++point)
    {
        if (!(point->value == value))
        {
            return false;
        }
    }
    return gradient.valueBefore(end) == value;
}

Vec3 Block::peakGradient(double begin, double end) const
{
    Vec3 peak = cmptMax(
        cmptMag(gradient.at(begin + timeTolerance).value),
        cmptMag(gradient.at(end - timeTolerance).value));
    for (const auto& point : gradient.points())
    {
        if (point.time > begin + timeTolerance
            && point.time < end - timeTolerance)
        {
            peak = cmptMax(peak, cmptMag(point.value));
        }
    }
    return peak;
}

Vec3 Block::k(const Vec3& kAtStart, double time) const
{
    const auto cycles = [this](double t) { return (1 / twoPi) * winding(t); };
    if (!pulse || pulse->use == PulseUse::other
        || time < pulse->delay + pulse->centre)
    {
        return kAtStart + cycles(time);
    }
    const Vec3 toCentre = cycles(pulse->delay + pulse->centre);
    const Vec3 atCentre =
        pulse->use == PulseUse::refocusing ? -(kAtStart + toCentre) : Vec3{};
    return atCentre + (cycles(time) - toCentre);
}

} // namespace mri
