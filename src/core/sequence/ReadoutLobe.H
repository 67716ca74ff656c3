// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ReadoutLobe_H
#define mri_ReadoutLobe_H

#include "GradientLimits.H"

namespace mri
{

//- The gradient that reads one line of k-space, with the samples on its top
class ReadoutLobe
{
    Readout window_;
    Index echoSample_;

    //- [T/m] and [s]
    double gradient_;
    double flatTime_;

public:
    //- For a line of so many voxels across a field of view [m], which would
    //  take `duration` if it were read whole [s]. Of its samples only the last
    //  `share` is taken. Throws if the gradient is too strong.
    ReadoutLobe(
        const GradientLimits& limits, Index nVoxels, double fieldOfView,
        double duration, double share = 1);

    Index echoSample() const { return echoSample_; }

    //- From the start of the block [s]
    double timeToEcho() const { return window_.sampleTime(echoSample_); }

    double duration() const { return 2 * window_.delay + flatTime_; }

    //- With no samples. The angle is from the read towards the phase axis.
    Block block(double angle = 0) const;

    //- With samples, and the receiver at this phase [rad]
    Block block(double angle, double phase, const Counters& counters) const;

    //- Along the line, before the echo and after it [cycles/m]
    double areaBeforeEcho() const;
    double areaAfterEcho() const;
};

} // namespace mri

#endif
