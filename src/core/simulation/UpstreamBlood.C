// SPDX-License-Identifier: GPL-3.0-or-later

#include "UpstreamBlood.H"

#include "Error.H"
#include "SteppedPulse.H"
#include "mriConstants.H"
#include "ramps.H"

namespace mri
{

UpstreamBlood::UpstreamBlood(const Sequence& sequence, const Spins& spins)
{
    const bool acts = spins.pulsesReachUpstream;
    for (const Property* property : {&spins.T1, &spins.T2})
    {
        if (acts && !property->values.empty())
        {
            throw Error("scanner/pulsesReachUpstream needs the same T1 and T2 "
                        "in all cells, and so no zones or fields of them");
        }
    }
    T1_ = spins.T1.uniform;

    // A field of these ends with the mesh, so upstream they are nominal
    const auto upstream = [](const Property& property, double nominal)
    { return property.values.empty() ? property.uniform : nominal; };

    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (!block.pulse
            || !isZero(
                block.peakGradient(block.pulse->delay, block.pulse->end())))
        {
            continue;
        }
        const Pulse& pulse = *block.pulse;
        if (!acts)
        {
            missesInversion_ = missesInversion_
                               || (pulse.use == PulseUse::other
                                   && pulse.flipAngle() > 0.75 * pi);
            continue;
        }
        const double before = shareAt(timeOf(sequence, {n, pulse.delay}));
        const Eigen::Vector3d after = SteppedPulse(block, {}, 0)
                                          .response(
                                              {1 / T1_, 1 / spins.T2.uniform,
                                               upstream(spins.offResonance, 0),
                                               upstream(spins.transmit, 1), 0})
                                      * Eigen::Vector3d(0, 0, before);

        // The step is put at the centre, and relaxes to this by the pulse's end
        const double rest = pulse.shape->duration() - pulse.centre;
        afterPulses_.emplace_back(
            timeOf(sequence, pulseCentre(sequence, n)),
            1 + (after.z() - 1) * std::exp(std::min(rest / T1_, 1.0)));
    }
}

double UpstreamBlood::shareAt(double time) const
{
    const auto next = std::partition_point(
        afterPulses_.begin(), afterPulses_.end(),
        [time](const auto& pulse) { return pulse.first <= time; });
    if (next == afterPulses_.begin())
    {
        return 1;
    }
    const auto& [since, share] = *(next - 1);
    return 1 + (share - 1) * std::exp((since - time) / T1_);
}

} // namespace mri
