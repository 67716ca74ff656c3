// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SampleCursor_H
#define mri_SampleCursor_H

#include "Playhead.H"
#include "Sample.H"

namespace mri
{

//- Goes through the samples of a sequence, and tells the time and k of each
class SampleCursor
{
    //- At the start of the sample's block
    Playhead block_;
    Index sample_ = 0;

    void skipEndedBlocks()
    {
        while (!block_.finished()
               && (!block_.block().readout
                   || sample_ == block_.block().readout->nSamples))
        {
            block_.pass(
                {block_.progress.clock.block, 0, block_.block().duration});
            sample_ = 0;
        }
    }

public:
    explicit SampleCursor(const Sequence& sequence) : block_{sequence}
    {
        skipEndedBlocks();
    }

    void next()
    {
        ++sample_;
        skipEndedBlocks();
    }

    //- Stand after so many samples, and return whether the sequence has those
    bool skipTo(double count)
    {
        block_.progress = {};
        sample_ = 0;
        for (skipEndedBlocks(); count >= 1 && !block_.finished();
             skipEndedBlocks())
        {
            sample_ = static_cast<Index>(
                std::min<double>(count, block_.block().readout->nSamples));
            count -= sample_;
        }
        return count == 0;
    }

    //- Whether there is a sample here that a playhead has passed
    bool isBehind(const Playhead& playhead) const
    {
        return !block_.finished()
               && sample_
                      < playhead.samplesPassedIn(block_.progress.clock.block);
    }

    Clock clock() const
    {
        return {
            block_.progress.clock.block,
            block_.block().readout->sampleTime(sample_)};
    }

    //- With no values
    Sample sample() const
    {
        const Block& block = block_.block();
        const double time = block.readout->sampleTime(sample_);
        return {
            block_.blockStart() + time,
            block_.progress.nReadouts,
            sample_,
            block.k(block_.progress.k, time),
            nullptr,
            0,
            &*block.readout};
    }
};

} // namespace mri

#endif
