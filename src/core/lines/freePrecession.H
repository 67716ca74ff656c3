// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_freePrecession_H
#define mri_freePrecession_H

#include "Step.H"
#include "blochKernels.H"

namespace mri
{

//- A time of the sequence [s] that lies in this block or a later one
inline Clock clockAt(const Sequence& sequence, Index block, double time)
{
    while (block + 1 < sequence.size() && sequence.startTime(block + 1) < time)
    {
        ++block;
    }
    return {block, time - sequence.startTime(block)};
}

//- What the gradients between two times do to a spin on a straight path, whose
//  position is given for the time `passing` of the sequence [s]
inline Twist twistBetween(
    const Sequence& sequence, const Clock& from, const Clock& to,
    double passing)
{
    Twist twist;
    for (Index n = from.block; n <= to.block; ++n)
    {
        const Block& block = sequence[n];
        const double begin = n == from.block ? from.offset : 0;
        const double end = n == to.block ? to.offset : block.duration;
        const Vec3 winding = block.winding(end) - block.winding(begin);
        twist.byPosition += -winding;
        twist.byVelocity += block.windingIntegral(begin, end)
                            - (sequence.startTime(n) - passing + end) * winding;
    }
    return twist;
}

} // namespace mri

#endif
