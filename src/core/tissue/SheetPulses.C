// SPDX-License-Identifier: GPL-3.0-or-later

#include "SheetPulses.H"

#include "BlochStep.H"
#include "NearestNodes.H"
#include "SteppedPulse.H"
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
    const SteppedPulse stepped(
        block, normal, grid_.axes[2].reach() + std::abs(shift));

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
        const Eigen::Affine3d whole =
            unwind(pulse.end(), 1)
            * stepped.response(
                {kind.R1, kind.R2, kind.offResonance, kind.transmit, height})
            * unwind(pulse.delay, -1);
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
