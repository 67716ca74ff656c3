// SPDX-License-Identifier: GPL-3.0-or-later

#include "GradientLimits.H"
#include "mriConstants.H"

namespace mri
{

double GradientLimits::shortestLobe(const Vec3& area) const
{
    const double largest = maxMag(area) / gammaBar;
    const double fullRamp = rampTime(amplitude);
    return largest <= amplitude * fullRamp ? 2 * std::sqrt(largest / slewRate)
                                           : largest / amplitude + fullRamp;
}

Block GradientLimits::lobe(const Vec3& area, double duration) const
{
    if (isZero(area))
    {
        return delay(duration);
    }
    // Ramps at the full slew rate give the lowest amplitude
    const double largest = maxMag(area) / gammaBar;
    const double flat =
        std::sqrt(std::max(duration * duration - 4 * largest / slewRate, 0.0));
    const double ramp = (duration - flat) / 2;
    return trapezoid((1 / (gammaBar * (ramp + flat))) * area, ramp, flat);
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
