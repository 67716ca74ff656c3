// SPDX-License-Identifier: GPL-3.0-or-later

#include "ReadoutLobe.H"

#include "mriConstants.H"

namespace mri
{

ReadoutLobe::ReadoutLobe(
    const GradientLimits& limits, Index nVoxels, double fieldOfView,
    double duration, double share)
{
    if (limits.scannerTiming)
    {
        duration = nVoxels * ceilToRaster(duration / nVoxels, Raster::dwell);
    }
    gradient_ = nVoxels / (gammaBar * duration * fieldOfView);
    limits.check(
        gradient_, "readout", "raise readoutDuration or the size of a pixel");

    window_.nSamples = static_cast<Index>(std::ceil(share * nVoxels - 1e-9));
    window_.delay = limits.rampTime(gradient_, DeadTime::readout);
    window_.dwell = duration / nVoxels;
    echoSample_ = nVoxels / 2 - (nVoxels - window_.nSamples);
    flatTime_ = limits.roundedUp(duration * (1.0 * window_.nSamples / nVoxels));
}

Block ReadoutLobe::block(double angle) const
{
    return trapezoid(
        gradient_ * Vec3{std::cos(angle), std::sin(angle), 0}, window_.delay,
        flatTime_);
}

Block ReadoutLobe::block(
    double angle, double phase, const Counters& counters) const
{
    Block reading = block(angle);
    reading.readout = window_;
    reading.readout->phase = phase;
    reading.readout->counters = counters;
    return reading;
}

double ReadoutLobe::areaBeforeEcho() const
{
    return gammaBar * gradient_ * (timeToEcho() - window_.delay / 2);
}

double ReadoutLobe::areaAfterEcho() const
{
    return gammaBar * gradient_ * (window_.delay + flatTime_)
           - areaBeforeEcho();
}

} // namespace mri
