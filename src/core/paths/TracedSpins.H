// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TracedSpins_H
#define mri_TracedSpins_H

#include "ParticleReader.H"
#include "PointSpins.H"
#include "RotationTable.H"
#include "SpinState.H"
#include "StepLimits.H"

namespace mri
{

//- Spins on particles, played through the sequence. Each holds the coherence
//  states of its own path, so nothing passes from one to another. They move in
//  long stretches, and are up to date only at the end of one. Every call that
//  is not const is collective.
class TracedSpins
{
public:
    Particles particles;
    ParticleReader reader;

private:
    const Domain& domain_;

    //- As if each particle were a cell of unit volume, as large as their
    //  distance
    const MeshMeasures measures_;

    const PointSpins spins_;

public:
    SpinState state;

private:
    const SplitLimits limits_;

    //- Whether the sequence is a train with a spoiler
    const bool spoils_;

    //- No stretch is longer [s]
    const double longestStretch_;

    //- How far the spins have been played, and the middle of their latest path
    //  [s]
    Clock reached_;
    double middle_ = 0;

    //- The latest block whose pulse the states have been grouped for
    Index pulseBlock_ = -1;

    //- The pieces of one Bloch step
    std::vector<PulseSample> samples_;
    Buffer<PulseSample> sampleBuffer_;

    //- See Nutate::cache
    RotationTable table_;
    Buffer<double> rotations_;

    //- If the history may be reused: see Forget, and the time from which the
    //  memory counts [s]
    std::optional<Envelopes> memory_;
    double memoryStart_ = 0;

    //- In a turbulent flow, each particle's row of Turbulence::eddies
    Buffer<StateNumber> eddies_;

    bool inPulse() const;

    //- The start of the next pulse, or a time far ahead if that is sooner
    Clock nextPulse() const;

    Clock endOfStretch() const;
    void prepare(Index block);

    //- Set state.latestPoints, and let turbulence mix the particles for a time
    void lookUpSpins(double mixing);

    void sort();

    //- Bring the particles level with the spins. They lag only after a pulse
    //  through which they have coasted, which saves a move.
    void move(const Clock& phasesFrom);
    void catchUp();
    bool coastsThroughPulse(double dt) const;

    void play(const Clock& end);
    void nutate(const Step& span);

public:
    TracedSpins(
        const PathLayout& layout, const PathResolution& resolution,
        const Spins& spins);

    //- Play the stretches that have ended by a time of the sequence [s], or
    //  if `level`, also the part of the next. A live flow must be followed as
    //  it comes.
    void follow(double time, bool level);

    //- Stand at the start of a block's pulse, with the states grouped for it
    void beginPulse(Index block);

    //- How far the particles have got [s]
    double time() const { return timeOf(domain_.sequence, reached_); }

    //- Holds until the particles go on
    SettledView view()
    {
        return {
            state.envelopes,
            state.latestPoints,
            {},
            0,
            state.dephasing.acts() ? &state.dephasing : nullptr};
    }

    bool remembers() const { return memory_.has_value(); }

    //- Let the memory count from now on
    void restartMemory();

    //- See Forget; and for how long it has counted [s]
    FieldView memory() const { return memory_->field(); }

    double ageOfMemory() const { return time() - memoryStart_; }

    //- Roughly how many stretches the first share of the sequence has, and how
    //  long one core takes for them [s]
    double nStretches(double share) const;
    double coreTime(double share) const;

    //- What this rank has yet to take and keep, and what it needs at times
    //  [bytes]
    double bytesToCome() const;
    double passingBytes() const;

    //- Of all but `state`
    void transfer(Record& record);
};

} // namespace mri

#endif
