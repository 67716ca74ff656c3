// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Echo_H
#define mri_Echo_H

#include "History.H"
#include "Record.H"
#include "SampleQueue.H"

namespace mri
{

//- Turns settled views of the history into samples. They go to a queue in their
//  order, which may be before their time or after it.
class Echo : public Listener
{
public:
    virtual Index nCoils() const = 0;

    //- Where the signal is summed, as the plan says it
    virtual std::string description() const = 0;

    //- Whether judge() gives a figure, which makes rules of thumb needless
    virtual bool estimatesError() const = 0;

    //- Add the signal's error so far to the report
    virtual void judge(Findings& findings) const = 0;

    //- Upper bounds of the memory that the echo has yet to take: for the rest
    //  of the run, and for a moment [bytes]
    struct Needs
    {
        double kept = 0;
        double passing = 0;
    };

    //- For an estimate of the run's time
    struct Work
    {
        //- The points of all ranks, and the cells at which they read the
        //  history; zero if the echo is on cells
        double nPoints = 0;
        double nRegionCells = 0;

        //- The segments of a path, from the start of a pulse to its last sample
        double nSegments = 0;

        //- If the history is reused: the pulses that are stored, and how often
        //  one of them is worked out
        double nStored = 0;
        double nPlaces = 0;

        //- What a check of the history takes one core, over all pulses [s]
        double timeOfCheck = 0;

        //- The groups of pathways that a point sums apart, since they dephase
        //  differently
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
