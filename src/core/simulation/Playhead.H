// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Playhead_H
#define mri_Playhead_H

#include "Sequence.H"
#include "Step.H"

namespace mri
{

//- Where a run stands; saved as it is in a checkpoint
struct Progress
{
    Clock clock;

    //- The last block whose pulse has begun
    Index pulseBlock = -1;

    //- Readouts in the blocks before the clock's
    Index nReadouts = 0;

    //- The place in k-space at the start of the clock's block [cycles/m]
    Vec3 k;

    //- Time steps so far
    double nSteps = 0;
};

//- Moves through a sequence, step by step
struct Playhead
{
    const Sequence& sequence;
    Progress progress{};

    const Block& block() const { return sequence[progress.clock.block]; }

    double blockStart() const
    {
        return sequence.startTime(progress.clock.block);
    }

    //- From the start of the sequence [s]
    double time() const { return blockStart() + progress.clock.offset; }

    bool finished() const { return progress.clock.block == sequence.size(); }

    bool reached(double until) const
    {
        return finished() || time() > until - 2 * timeTolerance;
    }

    //- How many of a block's samples lie behind it
    Index samplesPassedIn(Index n) const
    {
        const std::optional<Readout>& readout = sequence[n].readout;
        if (!readout || n > progress.clock.block)
        {
            return 0;
        }
        return n < progress.clock.block
                   ? readout->nSamples
                   : readout->samplesUpTo(progress.clock.offset);
    }

    //- The same for all blocks
    double samplesPassed() const
    {
        double count = 0;
        for (Index n = 0; n < sequence.size(); ++n)
        {
            count += samplesPassedIn(n);
        }
        return count;
    }

    //- Whether a step is the first of its pulse. Says so only once.
    bool beginsPulse(const Step& step)
    {
        const bool begins = step.inPulse && progress.pulseBlock != step.block;
        progress.pulseBlock = step.inPulse ? step.block : progress.pulseBlock;
        return begins;
    }

    //- Move to the end of a step
    void pass(const Step& step)
    {
        const Block& passed = sequence[step.block];
        progress.clock = clockAfter(step, sequence);
        if (progress.clock.block != step.block)
        {
            progress.k = passed.k(progress.k, passed.duration);
            progress.nReadouts += passed.readout.has_value();
        }
    }
};

} // namespace mri

#endif
