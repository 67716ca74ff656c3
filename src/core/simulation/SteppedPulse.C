// SPDX-License-Identifier: GPL-3.0-or-later

#include "SteppedPulse.H"

#include "BlochStep.H"
#include "mriConstants.H"

namespace mri
{

SteppedPulse::SteppedPulse(const Block& block, const Vec3& normal, double reach)
{
    const Pulse& pulse = *block.pulse;
    const double duration = pulse.shape->duration();

    // No spin turns by more in a step [rad]
    constexpr double mostTurn = 0.3;
    constexpr double mostSteps = 4000;
    const double fastest =
        gammaProton * mag(block.peakGradient(pulse.delay, pulse.end())) * reach
        + twoPi * std::abs(pulse.frequency);
    const auto nSteps = static_cast<Index>(std::clamp(
        std::max(
            duration / pulse.shape->resolution(),
            fastest * duration / mostTurn),
        32.0, mostSteps));
    dt_ = duration / nSteps;

    for (Index n = 0; n < nSteps; ++n)
    {
        const double begin = pulse.delay + n * dt_;
        const Complex area = pulse.shape->envelope().at((n + 1) * dt_).area
                             - pulse.shape->envelope().at(n * dt_).area;
        steps_.emplace_back(
            gammaProton * pulse.amplitude * area
                * std::polar(
                    1.0, pulsePhase(pulse, begin + dt_ / 2) - pulse.phase),
            dot(block.winding(begin + dt_) - block.winding(begin), normal));
    }
}

Eigen::Affine3d SteppedPulse::response(const Spin& spin) const
{
    const double E1 = std::exp(-spin.R1 * dt_ / 2);
    const double E2 = std::exp(-spin.R2 * dt_ / 2);
    const Eigen::Affine3d relax =
        Eigen::Translation3d(0, 0, 1 - E1) * Eigen::Scaling(E2, E2, E1);
    Eigen::Affine3d whole = Eigen::Affine3d::Identity();
    for (const auto& [byField, moment] : steps_)
    {
        const Eigen::Vector3d turn(
            spin.transmit * byField.real(), spin.transmit * byField.imag(),
            moment * spin.height + twoPi * spin.offResonance * dt_);
        whole = relax * Eigen::AngleAxisd(-turn.norm(), turn.normalized())
                * relax * whole;
    }
    return whole;
}

} // namespace mri
