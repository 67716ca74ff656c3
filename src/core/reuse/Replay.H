// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Replay_H
#define mri_Replay_H

#include "PhaseInterpolation.H"
#include "PointEcho.H"
#include "StoredPeriod.H"

namespace mri
{

//- A Replay forms the rest of the signal from a stored period. It takes the
//  pulses in chunks that fit in memory. For each place in the period it
//  computes all of a chunk's samples, and then it passes them on in the order
//  of their times.
class Replay
{
    const Domain& domain_;
    const Repeats& repeats_;
    const StoredPeriod& stored_;
    PointEcho& points_;
    PointEngine& engine_;
    SampleQueue& queue_;

    //- These are the chunk's first pulse, the pulse after its last, and the
    //  next place in the period to be computed.
    Index begin_ = 0;
    Index end_ = 0;
    Index place_ = 0;

    //- The chunk's samples, coil by coil, and where each block's start in them
    std::vector<Complex> values_;
    std::vector<std::size_t> offsets_;

    //- With Repeats::byPhase: the first stored pulse, each one's shares of the
    //  chunk, and the bend of its samples in the first coil
    Index firstStored_ = 0;
    std::vector<std::vector<PhaseInterpolation::Share>> shares_;
    std::vector<Complex> bends_;

    //- The chunk and place up to which the error's probes have had their
    //  samples. A resumed run works some of these out again.
    std::array<Index, 2> counted_{};

    //- Return the number of samples in the sequence, times the number of coils.
    double nValues() const;

    void openChunk(Index firstPulse);
    Complex* valuesOf(Index block);

    //- A Recaller returns the history before a pulse.
    using Recaller = std::function<HistoryStates::Memory(Index pulse)>;

    //- Compute the chunk's samples at a place, and return whether it has any
    //  there.
    bool workOut(Index place, const Recaller& historyAt);

    //- These do so for pulses that keep step with the heart, and for those that
    //  do not.
    bool playInStep(Index place, const Recaller& historyAt);
    bool playByPhase(Index place, const Recaller& historyAt);

    //- Play some requests with the history and the flow of one pulse
    void play(
        const std::vector<PointEngine::Request>& requests, Index pulse,
        Index place, const Recaller& historyAt);

    void handOn(Playhead& playhead, double until);

public:
    //- The relative error of the signal from interpolating between stored
    //  pulses
    double errorOfInterpolation = 0;

    Replay(
        const Repeats& repeats, const StoredPeriod& stored, PointEcho& points,
        SampleQueue& queue);

    //- Do a piece of the work, which may or may not move the playhead. The
    //  replay began with `firstPulse`. Collective.
    void step(Index firstPulse, Playhead& playhead, double until);

    //- Return how far the work has got, as a time of the sequence [s]. The
    //  playhead waits while a chunk is computed.
    double timeWorkedOut() const;

    //- Each chunk traces the paths of every place again
    double nChunks() const;

    //- See SignalSource::timeReplay
    double timeByTrial();

    Echo::Needs needs() const;

    void transfer(Record& record)
    {
        record.transfer(counted_.data(), counted_.size());
    }
};

} // namespace mri

#endif
