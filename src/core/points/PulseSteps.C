// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseSteps.H"

namespace mri
{

//- Enough for a spin echo or a few slices. More kinds are worked out as they
//  come.
constexpr Index mostKeptPulses = 6;

PulseSteps::PulseSteps(
    const Domain& domain, const SpinExtremes& extremes, const Vec3& reach,
    const WindowFlow& flow)
    : domain_(domain),
      flow_(flow),
      measures_(domain.measures),
      extremes_(extremes),
      limits_(movingFrame(), measures_, extremes_)
{
    // A pulse needs fewer pieces for the points than for the whole mesh
    measures_.reach = reach + domain.survey.peak.displacement;

    std::vector<std::vector<PulseSample>> kinds;
    forEachWindow(
        domain.sequence,
        [&](const EchoWindow& window)
        {
            const Block& block = domain.sequence[window.block];
            if (window.kappas.empty())
            {
                return;
            }
            mostSegments = std::max(mostSegments, flow.nSegments(*block.pulse));
            if (sizeOf(kinds) < (flow.constant() ? mostKeptPulses : 1)
                && std::find(kinds.begin(), kinds.end(), kindOf(block))
                       == kinds.end())
            {
                kinds.push_back(wholePulse_);
            }
        });
    nKinds = std::max(sizeOf(kinds), 1);
}

std::pair<Index, Index> PulseSteps::countsOf(const Block& block) const
{
    const Pulse& pulse = *block.pulse;
    const Step whole{0, pulse.delay, pulse.end(), true};
    const double segment = whole.length() / flow_.nSegments(pulse);
    const double resolution = limits_.pulseResolution(block, whole, {});

    // A spin that enters feels its first step in part. Long steps would so
    // excite a false slice at the inlet, of up to 0.3 % of the signal. Short
    // ones are affordable where the response is kept.
    const double longest = std::min(
        1 / limits_.rate(block, whole, {}),
        domain_.flowing() && flow_.constant() ? 3 * resolution : unlimited);
    const double inSegment =
        std::max<double>(pieces(segment, longest), flow_.fewestSteps);
    return {
        static_cast<Index>(inSegment),
        static_cast<Index>(pieces(segment / inSegment, resolution))};
}

const std::vector<PulseSample>& PulseSteps::kindOf(const Block& block)
{
    // The duration counts too, for relaxation
    wholePulse_.assign(1, {{block.pulse->shape->duration(), 0, 0}, {}, {}});
    forEachStep(
        block,
        [this](Index, Index, double, const std::vector<PulseSample>& pieces) {
            wholePulse_.insert(wholePulse_.end(), pieces.begin(), pieces.end());
        });
    return wholePulse_;
}

} // namespace mri
