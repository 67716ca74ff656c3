// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointBatch_H
#define mri_PointBatch_H

#include "Excitation.H"
#include "PointSignal.H"
#include "PointsInFlight.H"

namespace mri
{

//- A PointBatch holds the work arrays for a fixed number of points. Call
//  excite() and then acquire() for each pulse.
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

    //- The responses were computed for this flow; see WindowFlow::serial.
    long flowSerial_ = -1;

    //- This many of the window's samples come before the time of m.
    Index nTaken_ = 0;

    //- Each group of m has one pathway.
    std::vector<Pathway> pathways_;

    friend class BundleSignal;

public:
    //- The size must be padded
    PointBatch(PointSetting& setting, Index size);

    Index nCoils() const { return signal_.nCoils(); }

    //- Load the seeds from number `first` on.
    void load(const Seeds& seeds, Index first);

    //- Give the points their m at the end of a window's pulse, in `nChannels`
    //  channels of ErrorProbes from `firstChannel` on. The window's flow must
    //  be complete.
    void excite(
        const EchoWindow& window, IncomingStates& states, Index nChannels,
        Index firstChannel = 0);

    //- In place of excite(), take up points that a checkpoint left between a
    //  pulse and its samples.
    void resume(const EchoWindow& window, const PointsInFlight& points);

    //- Add the window's samples to `values`, coil by coil and then channel by
    //  channel [m^3 M0].
    void acquire(const EchoWindow& window, Complex* values);
};

} // namespace mri

#endif
