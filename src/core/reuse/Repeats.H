// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Repeats_H
#define mri_Repeats_H

#include "PointSetting.H"

namespace mri
{

//- Finds from the blocks of a sequence whether its history repeats itself.
//  Pulses are counted from zero; a repetition runs from one to the next.
class Repeats
{
    void findPeriod(const Domain& domain);
    void findBeat(const Domain& domain);

public:
    //- Why the history cannot be reused, or empty. The rest then means nothing.
    std::string obstacle;

    //- The block of each pulse, and then the number of blocks
    std::vector<Index> blocks;

    //- From pulse `first` on, each is like that `period` pulses later
    Index first = 0;
    Index period = 0;

    //- Whether the pulses do not keep step with the heart, and are all alike
    //  instead. The period then spans a whole beat; see PhaseInterpolation.
    bool byPhase = false;

    //- With byPhase: for each pulse, a number that is the same for those that
    //  encode velocity alike
    std::vector<Index> encodings;

    //- A multiple of the period over which the history is seen to settle
    Index baseline = 0;

    //- Whether samples ever follow a pulse, by its number modulo the period
    std::vector<bool> sampled;

    //- See HistoryStates::knowsDistance
    Repeats(const PointSetting& points, bool knowsDistance);

    Index nSampled() const
    {
        return static_cast<Index>(
            std::count(sampled.begin(), sampled.end(), true));
    }

    Index nPulses() const { return sizeOf(blocks) - 1; }

    //- The last pulse in or before a block
    Index pulseAt(Index block) const
    {
        return static_cast<Index>(
            std::upper_bound(blocks.begin(), blocks.end(), block)
            - blocks.begin() - 1);
    }
};

} // namespace mri

#endif
