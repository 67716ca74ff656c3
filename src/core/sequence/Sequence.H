// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Sequence_H
#define mri_Sequence_H

#include "Block.H"
#include "Fingerprint.H"
#include "Heartbeat.H"
#include "LayoutHints.H"

#include <functional>

namespace mri
{

//- A Sequence lists blocks in the order in which they are played. A block that
//  recurs is stored once.
class Sequence
{
    std::vector<Block> blocks_;
    std::vector<Index> order_;

    //- The duration is summed in extended precision, so that long scans do not
    //  drift.
    long double duration_ = 0;
    std::vector<double> startTimes_;

public:
    static constexpr Index maxBlocks = 20'000'000;

    //- If this is set, that sample of each readout is taken at the echo time.
    std::optional<Index> echoSample;

    //- Read, phase and slice size of the image, or zero where unknown [m]
    Vec3 fieldOfView;

    //- Whether the readouts' counters say which line each is
    bool countsLines = false;

    LayoutHints hints;

    //- A cine or its triggers follow a heartbeat of this period [s]. It is zero
    //  if there is none.
    double period = 0;

    //- A retrospectively gated cine has frames onto which its lines are
    //  interpolated, and a heartbeat that is recorded with them.
    struct Gating
    {
        Index nFrames;
        Heartbeat heartbeat;
    };

    std::optional<Gating> retrospective;

    //- A navigator accepts this share of the attempts.
    std::optional<double> navigatorEfficiency;

    //- A wait for the heart's next beat
    struct Trigger
    {
        //- The wait is this block, or none if the beat had just begun
        Index block;
        bool isWait;
    };

    std::vector<Trigger> triggers;

    //- Pause until a trigger, which comes after this time [s]
    void waitForTrigger(double time);

    //- For each block, whether it is such a pause
    std::vector<bool> waitsForTriggers() const;

    //- Check and store a block, and return its number for play()
    Index define(Block block);

    void play(Index definedBlock);

    void append(Block block) { play(define(std::move(block))); }

    Index size() const { return sizeOf(order_); }

    const Block& operator[](Index i) const { return blocks_[order_[i]]; }

    double duration() const { return static_cast<double>(duration_); }

    //- Return the time at which block i starts [s]. For i = size() that is the
    //  end of the sequence.
    double startTime(Index i) const
    {
        return i < size() ? startTimes_[i] : duration();
    }

    //- Return a copy in which change(i, block) has been called for each block
    //  with a pulse. The change must keep the block's times.
    Sequence withPulses(const std::function<void(Index, Block&)>& change) const;

    Index nPulses() const;
    Index nReadouts() const;

    Fingerprint fingerprint() const;
};

} // namespace mri

#endif
