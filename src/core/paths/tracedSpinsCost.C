// SPDX-License-Identifier: GPL-3.0-or-later

#include "TracedSpins.H"

namespace mri
{

double TracedSpins::nStretches(double share) const
{
    const Sequence& sequence = domain_.sequence;
    const double nPulses = sequence.nPulses();
    return share
           * ((spoils_ ? 0 : nPulses)
              + std::max(nPulses, sequence.duration() / longestStretch_));
}

double TracedSpins::bytesToCome() const
{
    // With several ranks, the reader may get all particles, through messages
    return particles.flow.bytesToCome()
           + (domain_.ranks.size() > 1 ? 190 * particles.nInAll : 0);
}

double TracedSpins::passingBytes() const
{
    // A census copies the particles to the host. For M, each cell reads a group
    // of envelopes, while the caller holds the field.
    return std::max(
        particles.flow.passingBytes(),
        100.0 * particles.count() + 320.0 * domain_.mesh.nCells());
}

double TracedSpins::coreTime(double share) const
{
    const Sequence& sequence = domain_.sequence;
    double nSamples = 0;
    for (Index n = 0; n < sequence.size() && nSamples == 0; ++n)
    {
        if (const std::optional<Pulse>& pulse = sequence[n].pulse)
        {
            const Step whole{n, pulse->delay, pulse->end(), true};
            nSamples = whole.length()
                       / limits_.pulseResolution(sequence[n], whole, {});
        }
    }

    // The costs are in nanoseconds, from profiles of an aorta
    const double nPulses = share * sequence.nPulses();
    const double nGroups = std::min<double>(state.maxGroups, 1 + nPulses);
    const double ofRotation =
        std::min(2 * nSamples, table_.mayServe() ? 50 : unlimited);
    const double ofParticle =
        250 * nStretches(share) + nPulses * (ofRotation + 20 * nGroups);
    const double nProjections = particles.flow.nProjections(
        nStretches(share), share * sequence.duration());
    return 1e-9
           * (particles.nInAll * ofParticle
              + 400 * nProjections * particles.flow.grid.nCells());
}

} // namespace mri
