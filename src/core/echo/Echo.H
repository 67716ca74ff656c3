// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Echo_H
#define mri_Echo_H

#include "History.H"
#include "Record.H"
#include "Sample.H"

namespace mri
{

//- Turns settled views of the history into samples, which go to a sink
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

    //- Upper bounds of what the echo has yet to take
    struct Needs
    {
        //- For the rest of the run, and for a moment [bytes]
        double kept = 0;
        double passing = 0;

        //- In a checkpoint's record
        double nNumbers = 0;
    };

    //- For an estimate of the run's time
    struct Work
    {
        //- Of all ranks; none on cells
        double nPoints = 0;
        double nRegionCells = 0;

        //- Of the points' paths, from the start of a pulse to its last sample
        double nSegments = 0;

        //- If the history is reused: the pulses that are likely to be played,
        //  and how often a place in the period is worked out
        std::optional<Index> nPlayed{};
        double nPlaces = 0;
    };

    //- Collective
    virtual Work work() const { return {}; }

    virtual Needs needs() const { return {}; }

    //- Write to a checkpoint's record, or read from it
    virtual void transfer(Record& record) = 0;
};

} // namespace mri

#endif
