// SPDX-License-Identifier: GPL-3.0-or-later

#include "BreathingPhase.H"

#include "Error.H"
#include "PulseSpectrum.H"

namespace mri
{

static void followShift(Block& block, const Vec3& shift)
{
    block.pulse->frequency -= gammaBar * dot(steadyGradient(block), shift);
}

BreathingPhase::BreathingPhase(
    const Sequence& sequence, const Breathing& breathing)
    : sequence_(sequence), breathing_(breathing), atBlocks_(sequence.size() + 1)
{
    for (Index n = 0; breathing.moves() && n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (block.pulse && isZero(steadyGradient(block))
            && !isZero(
                block.peakGradient(block.pulse->delay, block.pulse->end())))
        {
            throw Error(
                "breathing needs a constant gradient during each pulse, but it "
                "changes in the pulse at ",
                sequence.startTime(n), " s");
        }
        atBlocks_[n + 1] = at({n, block.duration});
    }
}

double BreathingPhase::gainedIn(const Clock& clock) const
{
    if (clock.offset == 0 || !breathing_.moves())
    {
        return 0;
    }

    // Within a block the patient moves at a constant speed
    const Block& block = sequence_[clock.block];
    const double middle = sequence_.startTime(clock.block) + block.duration / 2;
    const auto gradient = block.gradient.at(clock.offset);
    return gammaProton
           * (dot(gradient.area, breathing_.shift(middle))
              + dot(
                  (clock.offset - block.duration / 2) * gradient.area
                      - gradient.areaIntegral,
                  breathing_.velocity(middle)));
}

Sequence BreathingPhase::asFelt() const
{
    return sequence_.withPulses(
        [this](Index n, Block& block)
        {
            const Clock centre = pulseCentre(sequence_, n);
            followShift(block, breathing_.shift(timeOf(sequence_, centre)));
            block.pulse->phase += at(centre);
        });
}

Sequence BreathingPhase::asFeltAt(double depth) const
{
    return sequence_.withPulses(
        [&](Index /*n*/, Block& block)
        { followShift(block, depth * breathing_.amplitude); });
}

double deepestSampled(const Sequence& sequence, const Breathing& breathing)
{
    double deepest = 0;
    for (Index n = 0; breathing.moves() && n < sequence.size(); ++n)
    {
        if (sequence[n].readout)
        {
            deepest = std::max(
                deepest, breathing.depth(
                             sequence.startTime(n) + sequence[n].duration / 2));
        }
    }
    return deepest;
}

} // namespace mri
