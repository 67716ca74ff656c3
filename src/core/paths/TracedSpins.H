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

//- TracedSpins plays a sequence on particles. Each particle holds the coherence
//  states of its own path, so nothing passes from one to another. They move in
//  stretches of up to 5 ms, and are up to date only at the end of a stretch.
//  Every call that is not const is collective.
//
//  A particle's row holds each envelope times the wave of its carrier, so no
//  phase depends on where the row is stored. The work is divided like this:
//
//  - PathLayout and GridCells lay a Cartesian grid over the fluid.
//  - PathGrid and Multigrid remove the velocity's divergence, on the host.
//  - GridFlow puts the mean flow of a stretch on the grid.
//  - Particles moves, admits, mixes and sorts the particles, and Census tells
//    how evenly they lie.
//  - ParticleReader and NearestFinder read the states near given places.
class TracedSpins
{
public:
    Particles particles;
    ParticleReader reader;

private:
    const Domain& domain_;

    //- These measures treat each particle as a cell of unit volume, whose size
    //  is the particles' spacing.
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

    //- These are the time that the spins have reached, and the middle of their
    //  latest path [s].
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

    //- These are set if the history may be reused. The memory (see Forget)
    //  counts from `memoryStart_` [s].
    std::optional<Envelopes> memory_;
    double memoryStart_ = 0;

    //- In a turbulent flow, each particle's row of Turbulence::eddies
    Buffer<StateNumber> eddies_;

    bool inPulse() const;

    //- Return the start of the next pulse, or a time far ahead if that is
    //  sooner.
    Clock nextPulse() const;

    Clock endOfStretch() const;
    void prepare(Index block);

    //- Set state.latestPoints, and let turbulence mix the particles for a time
    void lookUpSpins(double mixing);

    void sort();

    //- Move the particles to the time of the spins. They lag only after a weak
    //  pulse in a spoiled train, through which they coast at their last
    //  velocity to save a move. Blood that enters meanwhile misses that one
    //  pulse.
    void move(const Clock& phasesFrom);
    void catchUp();
    bool coastsThroughPulse(double dt) const;

    void play(const Clock& end);
    void nutate(const Step& span);

public:
    TracedSpins(
        const PathLayout& layout, const PathResolution& resolution,
        const Spins& spins);

    //- Play the stretches that have ended by a time of the sequence [s]. With
    //  `level`, also play the next one up to that time. A live flow must be
    //  followed as it comes.
    void follow(double time, bool level);

    //- Advance to the start of a block's pulse, and group the states for it.
    void beginPulse(Index block);

    //- Return the time that the particles have reached [s].
    double time() const { return timeOf(domain_.sequence, reached_); }

    //- The view is valid until the particles move again.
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

    //- These return the memory (see Forget), and for how long it has counted
    //  [s].
    FieldView memory() const { return memory_->field(); }

    double ageOfMemory() const { return time() - memoryStart_; }

    //- Estimate how many stretches the first `share` of the sequence has, and
    //  how long one core takes for them [s].
    double nStretches(double share) const;
    double coreTime(double share) const;

    //- Return the memory that this rank has yet to allocate: for the rest of
    //  the run, and temporarily [bytes].
    double bytesToCome() const;
    double passingBytes() const;

    //- Write or read everything except `state`.
    void transfer(Record& record);
};

} // namespace mri

#endif
