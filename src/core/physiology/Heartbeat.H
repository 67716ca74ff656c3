// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Heartbeat_H
#define mri_Heartbeat_H

#include "mriConstants.H"

#include <cmath>

namespace mri
{

//- Says where a time of the scan lies in the cardiac cycle. A beat starts with
//  its trigger, and the first trigger is at time zero. Flows, triggers, frames
//  and the raw data's stamps all ask here, so that they cannot disagree.
class Heartbeat
{
    double period_ = 0;

public:
    //- A heart that does not beat has one endless cycle
    Heartbeat() = default;

    //- Zero is none [s]
    explicit Heartbeat(double period) : period_(period) {}

    bool beats() const { return period_ > 0; }

    double period() const { return period_; }

    //- The start of the beat that holds a time [s]
    double lastTrigger(double time) const
    {
        return beats() ? period_ * std::floor(time / period_) : 0;
    }

    //- The first trigger at this time or after it [s]
    double nextTrigger(double time) const
    {
        return beats() ? period_ * std::ceil(time / period_) : unlimited;
    }

    double sinceTrigger(double time) const { return time - lastTrigger(time); }

    //- By how much one time is later in the cycle than another, from minus half
    //  a beat to half a beat [s]
    double lead(double time, double other) const
    {
        return beats() ? std::remainder(time - other, period_) : time - other;
    }
};

} // namespace mri

#endif
