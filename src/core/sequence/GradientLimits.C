// SPDX-License-Identifier: GPL-3.0-or-later

#include "GradientLimits.H"

#include "Error.H"
#include "mriConstants.H"

namespace mri
{

void GradientLimits::check(
    double gradient, const char* name, const char* remedy) const
{
    if (gradient > amplitude * (1 + 1e-12))
    {
        throw Error(
            "the ", name, " gradient would be ", gradient,
            " T/m, above maxGradient ", amplitude, "; ", remedy);
    }
}

double GradientLimits::shortestLobe(const Vec3& area) const
{
    const double largest = maxMag(area) / gammaBar;
    const double fullRamp = amplitude / slewRate;
    return largest <= amplitude * fullRamp
               ? 2 * roundedUp(std::sqrt(largest / slewRate))
               : roundedUp(largest / amplitude) + roundedUp(fullRamp);
}

Block GradientLimits::lobe(const Vec3& area, double duration) const
{
    if (isZero(area))
    {
        return delay(duration);
    }
    // Ramps at the full slew rate give the lowest amplitude
    const double largest = maxMag(area) / gammaBar;
    double flat =
        std::sqrt(std::max(duration * duration - 4 * largest / slewRate, 0.0));
    double ramp = (duration - flat) / 2;
    if (scannerTiming)
    {
        ramp = std::max(roundedUp(ramp), Raster::gradient);
        flat = std::max(duration - 2 * ramp, 0.0);
    }
    return trapezoid((1 / (gammaBar * (ramp + flat))) * area, ramp, flat);
}

double chooseTime(const char* name, double wanted, double shortest)
{
    if (wanted > 0 && wanted < shortest - timeTolerance)
    {
        throw Error(
            name, " ", wanted, " s is too short: the shortest possible ", name,
            " is ", std::ceil(shortest * 1e6 - 1e-6) / 1e6, " s");
    }
    return std::max(wanted, shortest);
}

Block delay(double duration)
{
    Block block;
    block.duration = std::max(duration, 0.0);
    return block;
}

Block trapezoid(const Vec3& gradient, double ramp, double flat)
{
    Block block;
    block.duration = 2 * ramp + flat;
    block.addVertex(0, {});
    block.addVertex(ramp, gradient);
    block.addVertex(ramp + flat, gradient);
    block.addVertex(block.duration, {});
    return block;
}

} // namespace mri
