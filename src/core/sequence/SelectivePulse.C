// SPDX-License-Identifier: GPL-3.0-or-later

#include "SelectivePulse.H"

#include "Error.H"
#include "mriConstants.H"

namespace mri
{

Block SelectivePulse::block(const GradientLimits& limits) const
{
    // The pulse's centre must be on the raster too
    const double length = 2 * limits.roundedUp(duration / 2);
    const double gradient = timeBandwidth / (gammaBar * length * thickness);
    limits.check(
        gradient, "slice",
        "raise rf/duration or sliceThickness, or lower rf/timeBandwidth");

    Pulse pulse;
    pulse.shape = PulseShape::sinc(length, timeBandwidth, window);
    if (ramp != 1)
    {
        pulse.shape = pulse.shape->tilted(
            2 * (ramp - 1) / (ramp + 1) * length / timeBandwidth);
    }
    if (limits.scannerTiming)
    {
        constexpr double longest = 1;
        if (length > longest)
        {
            throw Error(
                "with scannerTiming, rf/duration may be at most ", longest,
                " s");
        }
        pulse.shape = pulse.shape->inStairs(
            static_cast<int>(std::lround(length / Raster::rf)));
    }
    pulse.amplitude = pulse.shape->amplitudeFor(flipAngle);
    pulse.delay = limits.rampTime(gradient, DeadTime::rf);
    pulse.centre = length / 2;
    pulse.use = use;

    Block block = trapezoid({0, 0, gradient}, pulse.delay, length);
    block.pulse = pulse;
    return block;
}

Block withPulseAt(Block block, double phase, double position)
{
    block.pulse->phase = phase;
    block.pulse->frequency =
        gammaBar * block.gradient.at(block.duration / 2).value.z * position;
    return block;
}

Vec3 halfArea(const Block& block)
{
    return (0.5 / twoPi) * block.winding(block.duration);
}

} // namespace mri
