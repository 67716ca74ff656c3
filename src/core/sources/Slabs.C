// SPDX-License-Identifier: GPL-3.0-or-later

#include "Slabs.H"

#include "SequenceSummary.H"
#include "mriConstants.H"
#include "samePulse.H"

#include <utility>

namespace mri
{

//- Of the first readout that is nearest to the centre of k-space [s]
static double timeOfCentre(const Sequence& sequence)
{
    double time = 0;
    double nearest = unlimited;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            const double distance = mag(readout.k(readout.centreSample));
            time = distance < nearest - 1e-3 ? readout.blockStart : time;
            nearest = std::min(nearest, distance);
        });
    return time;
}

Slabs::Slabs(const Sequence& sequence, double T1)
{
    // A slab begins wherever the excitations change their frequency
    std::vector<Index> pulses;
    Index nSlabs = 0;
    double frequency = unlimited;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        if (const std::optional<Pulse>& pulse = sequence[n].pulse)
        {
            pulses.push_back(n);
            if (pulse->use == PulseUse::excitation
                && std::exchange(frequency, pulse->frequency)
                       != pulse->frequency)
            {
                ++nSlabs;
            }
        }
    }
    constexpr Index mostSlabs = 100;
    if (nSlabs < 2 || nSlabs > mostSlabs || sizeOf(pulses) % nSlabs != 0)
    {
        return;
    }

    const Index inSlab = sizeOf(pulses) / nSlabs;
    const double centre = timeOfCentre(sequence);
    if (centre < 2 * T1 || centre > sequence.startTime(pulses[inSlab]))
    {
        return;
    }
    for (Index n = inSlab; n < sizeOf(pulses); ++n)
    {
        Block moved = sequence[pulses[n % inSlab]];
        moved.pulse->frequency = sequence[pulses[n]].pulse->frequency;
        if (!samePulse(moved, sequence[pulses[n]]))
        {
            return;
        }
    }

    for (Index first = 0; first < sizeOf(pulses); first += inSlab)
    {
        Index number = 0;
        firstBlocks_.push_back(pulses[first]);
        held_.push_back(sequence.withPulses(
            [&](Index /*block*/, Block& copy)
            {
                copy.pulse->frequency =
                    sequence[pulses[first + number++ % inSlab]]
                        .pulse->frequency;
            }));
    }
}

Index Slabs::slabAt(Index block) const
{
    return static_cast<Index>(
        std::upper_bound(firstBlocks_.begin() + 1, firstBlocks_.end(), block)
        - firstBlocks_.begin() - 1);
}

} // namespace mri
