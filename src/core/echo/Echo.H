// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Echo_H
#define mri_Echo_H

#include "History.H"
#include "Record.H"
#include "SampleQueue.H"

namespace mri
{

//- An Echo turns views of the history into samples. It queues them in their
//  order, but may do so before or after their time.
class Echo : public Listener
{
public:
    virtual Index nCoils() const = 0;

    //- Say where the signal is summed, in the plan's words.
    virtual std::string description() const = 0;

    //- This tells whether judge() gives a figure, which then replaces the
    //  report's rules of thumb.
    virtual bool estimatesError() const = 0;

    //- Add the signal's error so far to the report
    virtual void judge(Findings& findings) const = 0;

    //- These bound the memory that the echo has yet to allocate: for the rest
    //  of the run, and temporarily [bytes].
    struct Needs
    {
        double kept = 0;
        double passing = 0;
    };

    //- The run time is predicted from these counts.
    struct Work
    {
        //- These count the points on all ranks, and the cells at which they
        //  read the history. Both are zero with echo cells.
        double nPoints = 0;
        double nRegionCells = 0;

        //- A path has this many segments from the start of a pulse to its last
        //  sample.
        double nSegments = 0;

        //- If the history is reused, these count the stored pulses, and how
        //  often a stored pulse is played on the points.
        double nStored = 0;
        double nPlaces = 0;

        //- Checking the history takes one core this long, over all pulses [s].
        double timeOfCheck = 0;

        //- A point sums this many groups of pathways separately, since they
        //  dephase differently.
        double nGroups = 1;
    };

    //- Collective
    virtual Work work() const { return {}; }

    virtual Needs needs() const { return {}; }

    //- A checkpoint has this record between a pulse and its last sample, if
    //  points take those
    static inline const Records::Name windowRecord{"pointWindow"};

    //- Write to a checkpoint, or read from it
    virtual void transfer(Records& records) = 0;

    //- Read the nameless record of a checkpoint of version 3 or 4, or the empty
    //  one of an earlier version. Returns how many of the samples behind the
    //  playhead are still owed.
    virtual Index readReleased(Record& record, const Playhead& playhead) = 0;
};

} // namespace mri

#endif
