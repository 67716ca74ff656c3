// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineBundle_H
#define mri_LineBundle_H

#include "Step.H"
#include "blochKernels.H"

#include <array>

namespace mri
{

//- A pulse with one readout after it, under a constant gradient
struct Line
{
    Index pulseBlock = 0;
    Index readoutBlock = 0;

    //- From the pulse's end to the first sample: the time [s], and the twist
    double delay = 0;
    Twist encoding;

    //- Nothing if the blocks from a pulse's up to `end` are not such a line
    static std::optional<Line>
    of(const Sequence& sequence, Index pulseBlock, Index end);

    //- The gradients between two times since the pulse's end; see twistBetween
    Twist twist(
        const Sequence& sequence, double from, double to, double passing) const;
};

//- Lines that differ from the first only in their phase encoding, on two axes
struct LineBundle
{
    std::vector<Line> lines;
    std::array<double Vec3::*, 2> axes{&Vec3::y, &Vec3::z};

    //- Move the first of some lines here, with all that fit it at speeds up to
    //  this [m/s]
    LineBundle(const Sequence& sequence, std::vector<Line>& from, double speed);

    //- The phase of a unit of position on one of the axes, beyond that in the
    //  first line [rad/m]
    double wave(const Line& line, int axis) const;

    //- The line whose wave on an axis is largest
    const Line& farthest(int axis) const;
};

} // namespace mri

#endif
