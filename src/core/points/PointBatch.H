// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointBatch_H
#define mri_PointBatch_H

#include "Excitation.H"
#include "PointSignal.H"
#include "PointsInFlight.H"

namespace mri
{

//- The work arrays for a fixed number of points, and the two things that are
//  done with them: excite() and then acquire()
class PointBatch
{
    PointSetting& setting_;
    Tracer tracer_;
    const PointSpins spins_;
    PointDephasing dephasing_;
    PulseResponses responses_;
    Excitation excitation_;
    FreePaths paths_;
    PointSignal signal_;

    //- The flow that its responses are for; see WindowFlow::serial
    long flowSerial_ = -1;

    //- The window's samples that come before the time of m
    Index nTaken_ = 0;

    //- Of the groups of m
    std::vector<Pathway> pathways_;

    friend class BundleSignal;

public:
    //- The size must be padded
    PointBatch(PointSetting& setting, Index size);

    Index nCoils() const { return signal_.nCoils(); }

    //- Hold the seeds from this one on
    void load(const Seeds& seeds, Index first);

    //- Give the points their m at the end of a window's pulse, in so many of
    //  the channels of ErrorProbes from the first on. The window's flow must be
    //  complete.
    void excite(
        const EchoWindow& window, IncomingStates& states, Index nChannels,
        Index firstChannel = 0);

    //- In place of that, take up points that are already on their way
    void resume(const EchoWindow& window, const PointsInFlight& points);

    //- Add the window's samples to some values: coil by coil, and then channel
    //  by channel [m^3 M0]
    void acquire(const EchoWindow& window, Complex* values);
};

} // namespace mri

#endif
