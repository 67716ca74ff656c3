// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ramps_H
#define mri_ramps_H

#include "Sequence.H"

#include <algorithm>
#include <tuple>

namespace mri
{

//- A Clock is a time in the sequence. It is kept relative to a block, so that
//  it does not drift.
struct Clock
{
    Index block = 0;

    //- The offset counts from the start of the block [s].
    double offset = 0;

    bool operator<(const Clock& other) const
    {
        return std::tie(block, offset) < std::tie(other.block, other.offset);
    }
};

inline double timeOf(const Sequence& sequence, const Clock& clock)
{
    return sequence.startTime(clock.block) + clock.offset;
}

//- Return the time of the centre of a block's pulse.
inline Clock pulseCentre(const Sequence& sequence, Index block)
{
    const Pulse& pulse = *sequence[block].pulse;
    return {block, pulse.delay + pulse.centre};
}

//- A Ramp is an interval over which the gradient is linear.
struct Ramp
{
    //- The start counts from the start of the sequence [s].
    double start;
    double duration;

    //- The gradient has these values at the ramp's start and end [T/m].
    Vec3 first;
    Vec3 last;
};

//- Call visit(ramp) for each piece of the gradient between two times
template<class Visitor>
void forEachRamp(
    const Sequence& sequence, const Clock& from, const Clock& to,
    const Visitor& visit)
{
    for (Index n = from.block; n <= std::min(to.block, sequence.size() - 1);
         ++n)
    {
        const Waveform<Vec3>& gradient = sequence[n].gradient;
        const auto& vertices = gradient.points();
        const double end = n == to.block ? to.offset : sequence[n].duration;
        for (double begin = n == from.block ? from.offset : 0; begin < end;)
        {
            const auto next = std::partition_point(
                vertices.begin(), vertices.end(),
                [begin](const auto& vertex) { return vertex.time <= begin; });
            const double stop =
                next == vertices.end() ? end : std::min(next->time, end);
            visit(Ramp{
                sequence.startTime(n) + begin, stop - begin,
                gradient.at(begin).value, gradient.valueBefore(stop)});
            begin = stop;
        }
    }
}

} // namespace mri

#endif
