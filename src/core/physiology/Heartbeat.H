// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Heartbeat_H
#define mri_Heartbeat_H

#include "Interval.H"

#include <memory>
#include <vector>

namespace mri
{

//- Says where a time of the scan lies in the cardiac cycle. A beat starts with
//  its trigger, and the first trigger is at time zero. Flows, triggers, frames
//  and the raw data's stamps all ask here, so that they cannot disagree.
//
//  The flow is known for one cycle. A beat of another length plays that cycle
//  slower or faster, except for its systole.
class Heartbeat
{
    //- [s]
    double cycle_ = 0;
    double systole_ = 0;

    //- The triggers of the beats that repeat, and the one after them. Null if
    //  each beat is as long as the cycle [s].
    std::shared_ptr<const std::vector<double>> triggers_;

    //- How much longer the part after systole takes in a beat than in the cycle
    double stretchOf(const Interval& beat) const;

public:
    //- A heart that does not beat has one endless cycle
    Heartbeat() = default;

    //- Zero is none [s]
    explicit Heartbeat(double period) : cycle_(period) {}

    //- Beats of these lengths, over and over. Each, and the cycle, must be
    //  longer than the systole [s].
    Heartbeat(double cycle, const std::vector<double>& lengths, double systole);

    bool beats() const { return cycle_ > 0; }

    //- Whether the beats have lengths of their own, and whether those differ
    bool isStretched() const { return triggers_ != nullptr; }

    bool isUneven() const { return lengths().length() > timeTolerance; }

    double cycle() const { return cycle_; }

    double systole() const { return systole_; }

    //- The mean length of a beat [s]
    double period() const;

    //- From the shortest beat to the longest [s]
    Interval lengths() const;

    //- Beats are counted from zero [s]
    double lengthOf(Index beat) const;

    //- A heart whose beats all have the mean length
    Heartbeat meanBeat() const;

    //- From the trigger at or before a time to the next [s]
    Interval beatAt(double time) const;

    double lastTrigger(double time) const { return beatAt(time).low; }

    //- The first trigger at this time or after it [s]
    double nextTrigger(double time) const;

    double sinceTrigger(double time) const { return time - lastTrigger(time); }

    //- The time of the cycle whose flow is played at a time of the scan [s]
    double inCycle(double time) const;

    //- The inverse, within a beat [s]
    double inScan(const Interval& beat, double timeInCycle) const;

    //- The first time after this one at which the cycle changes its pace [s]
    double nextChangeOfPace(double time) const;

    //- By how much one time is later in the cycle than another, from minus half
    //  a beat to half a beat. The beats must be even. [s]
    double lead(double time, double other) const
    {
        return beats() ? std::remainder(time - other, period()) : time - other;
    }
};

//- Lengths of many beats with exactly this mean and this relative standard
//  deviation. They are normally distributed, but cut off at about 2.5
//  deviations. [s]
std::vector<double> variedBeats(double mean, double variation, unsigned seed);

} // namespace mri

#endif
