// SPDX-License-Identifier: GPL-3.0-or-later

#include "StepLimits.H"

namespace mri
{

namespace
{

//- Rotation and relaxation are split in a pulse, so a step may neither tip
//  spins far [rad] nor relax them much
constexpr double maxFlipPerStep = 0.5;
constexpr double maxRelaxationPerStep = 0.01;
constexpr double maxFlipTimesRelaxation = 1.2e-3;

//- In the laboratory frame spins stand still during a Bloch step. This bounds
//  the phase that they would have gained by moving [rad].
constexpr double maxMotionPhase = 0.02;

//- In so many times its resolution, a pulse can rise to its peak
constexpr double mostResolutionsPerStep = 25;

//- Steps per second that keep to maxMotionPhase under a gradient
double motionRate(const Vec3& gradient, const Vec3& speed)
{
    return std::sqrt(gammaProton * dot(gradient, speed) / maxMotionPhase);
}

//- Steps per second that follow the shape of a pulse
double shapeRate(const Block& block, const Step& span)
{
    return span.inPulse ? 1 / block.pulse->shape->resolution() : 0;
}

} // namespace

double StepLimits::precessionRate(
    const Vec3& gradient, const Step& span, const Vec3& speed) const
{
    return gammaProton * dot(gradient, mesh_.reach + span.length() * speed)
           + points_.largestOmega;
}

double StepLimits::nutationRate(const Pulse& pulse) const
{
    return gammaProton * std::abs(pulse.amplitude) * pulse.shape->peak()
           * points_.largestTransmit;
}

double StepLimits::pulseResolution(
    const Block& block, const Step& span, const Vec3& speed) const
{
    const Pulse& pulse = *block.pulse;
    const double rate = std::hypot(
        precessionRate(block.peakGradient(span.begin, span.end), span, speed)
            + twoPi * std::abs(pulse.frequency),
        nutationRate(pulse));
    return std::min(
        pulse.shape->resolution(), maxTurnPerSample / (rate + 1 / unlimited));
}

double
SplitLimits::rate(const Block& block, const Step& span, const Vec3& speed) const
{
    double rate = 0;
    if (span.inPulse || block.readout)
    {
        rate = motionRate(
            frame_.uncarried(block.peakGradient(span.begin, span.end)), speed);
    }
    if (span.inPulse)
    {
        const Pulse& pulse = *block.pulse;
        const double flipRate = gammaProton * std::abs(pulse.amplitude)
                                * pulse.shape->meanMagnitude();
        rate = std::max(
            {rate, flipRate / maxFlipPerStep,
             std::sqrt(
                 flipRate * points_.fastestRelaxation / maxFlipTimesRelaxation),
             points_.fastestRelaxation / maxRelaxationPerStep,
             1
                 / ((maxPulseSamples - 1)
                    * pulseResolution(block, span, speed))});
    }
    return rate;
}

double CoupledLimits::rate(
    const Block& block, const Step& span, const Vec3& speed) const
{
    // In a pulse the gradient turns the RF field as the envelopes see it, so
    // it counts even where the carriers take it up
    const Vec3 gradient = block.peakGradient(span.begin, span.end);
    double turnRate = precessionRate(
        span.inPulse ? gradient : frame_.uncarried(gradient), span, speed);
    if (span.inPulse)
    {
        turnRate += nutationRate(*block.pulse)
                    + twoPi * std::abs(block.pulse->frequency);
    }
    return std::max(
        {shapeRate(block, span), motionRate(gradient, speed),
         (turnRate + points_.fastestRelaxation) / maxTurnOfRK2});
}

double CoupledLimits::endOfSpan(const Block& block, const Step& span) const
{
    if (!block.readout)
    {
        return span.end;
    }
    const Index sample = block.readout->samplesUpTo(span.begin);
    const double time = block.readout->sampleTime(sample);
    return sample < block.readout->nSamples && time < span.end - timeTolerance
               ? time
               : span.end;
}

double ControlledLimits::rate(
    const Block& block, const Step& span, const Vec3& /*speed*/) const
{
    // The error estimate cannot see what falls between the stages
    return shapeRate(block, span) / mostResolutionsPerStep;
}

} // namespace mri
