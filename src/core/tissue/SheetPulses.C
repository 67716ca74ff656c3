// SPDX-License-Identifier: GPL-3.0-or-later

#include "SheetPulses.H"

#include "BlochStep.H"
#include "NearestNodes.H"
#include "eigenTypes.H"
#include "samePulse.H"

namespace mri
{

SheetPulses::SheetPulses(
    const TissueGrid& grid, const TissueLayers& layers, double travel)
    : grid_(grid), layers_(layers)
{
    const auto nSteps = static_cast<Index>(
        std::ceil(2 * std::abs(travel) / grid.axes[2].spacing));
    for (Index n = 0; n <= nSteps; ++n)
    {
        shifts_.push_back(
            std::min(travel, 0.0) + std::abs(travel) * n / std::max(nSteps, 1));
    }
}

SheetPulses::Response
SheetPulses::integrate(const Block& block, double shift) const
{
    const Pulse& pulse = *block.pulse;
    const Vec3& normal = grid_.directions.z;
    const double duration = pulse.shape->duration();

    // No spin turns by more in a step [rad]
    constexpr double mostTurn = 0.3;
    constexpr double mostSteps = 4000;
    const double fastest =
        gammaProton * mag(block.peakGradient(pulse.delay, pulse.end()))
            * (grid_.axes[2].reach() + std::abs(shift))
        + twoPi * std::abs(pulse.frequency);
    const auto nSteps = static_cast<Index>(std::clamp(
        std::max(
            duration / pulse.shape->resolution(),
            fastest * duration / mostTurn),
        32.0, mostSteps));
    const double dt = duration / nSteps;

    // For each step: the turn by the RF field [rad], and the winding [rad/m]
    std::vector<std::pair<Complex, double>> steps;
    for (Index n = 0; n < nSteps; ++n)
    {
        const double begin = pulse.delay + n * dt;
        const Complex area = pulse.shape->envelope().at((n + 1) * dt).area
                             - pulse.shape->envelope().at(n * dt).area;
        steps.emplace_back(
            gammaProton * pulse.amplitude * area
                * std::polar(
                    1.0, pulsePhase(pulse, begin + dt / 2) - pulse.phase),
            dot(block.winding(begin + dt) - block.winding(begin), normal));
    }

    Response response(layers_.sheets.size(), 12);
    for (Index sheet = 0; sheet < response.rows(); ++sheet)
    {
        const TissueValues& kind = layers_.kinds[layers_.sheets[sheet].kind];
        const double height =
            grid_.axes[2].centreOf(layers_.sheets[sheet].layer) + shift;
        const auto unwind = [&](double time, double sign)
        {
            return Eigen::AngleAxisd(
                sign * height * dot(pulseCarrier(block, time), normal),
                Eigen::Vector3d::UnitZ());
        };
        const double E1 = std::exp(-kind.R1 * dt / 2);
        const double E2 = std::exp(-kind.R2 * dt / 2);
        const Eigen::Affine3d relax =
            Eigen::Translation3d(0, 0, 1 - E1) * Eigen::Scaling(E2, E2, E1);

        Eigen::Affine3d whole(unwind(pulse.delay, -1));
        for (const auto& [byField, winding] : steps)
        {
            const Eigen::Vector3d turn(
                kind.transmit * byField.real(), kind.transmit * byField.imag(),
                winding * height + twoPi * kind.offResonance * dt);
            whole = relax * Eigen::AngleAxisd(-turn.norm(), turn.normalized())
                    * relax * whole;
        }
        whole = unwind(pulse.end(), 1) * whole;
        response.row(sheet) =
            whole.affine().reshaped().transpose().cast<float>();
    }
    return response;
}

const SheetPulses::Response& SheetPulses::of(const Block& block, double shift)
{
    auto known = std::find_if(
        known_.begin(), known_.end(),
        [&](const Known& one) { return samePulse(*one.block, block); });
    if (known == known_.end())
    {
        constexpr std::size_t mostKept = 64;
        if (known_.size() == mostKept)
        {
            known_.pop_back();
        }
        known = known_.insert(
            known_.begin(), {&block, std::vector<Response>(shifts_.size())});
    }

    const NearestNodes nodes(shifts_, shift);
    interpolated_.setZero(sizeOf(layers_.sheets), 12);
    for (Index n = 0; n < nodes.count; ++n)
    {
        Response& response = known->atShifts[nodes.first + n];
        if (response.size() == 0)
        {
            response = integrate(block, shifts_[nodes.first + n]);
        }
        interpolated_ += static_cast<float>(nodes.weights[n]) * response;
    }
    return interpolated_;
}

} // namespace mri
