// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FreePaths_H
#define mri_FreePaths_H

#include "PointFlow.H"

namespace mri
{

//- The paths from the end of a pulse on, in segments of equal length
class FreePaths
{
    Tracer& tracer_;
    PointFlow& flow_;

    //- In a constant flow the first segments are the same after every pulse,
    //  and are traced once. The walkers stand at the end of the last.
    std::vector<Segment> kept_;
    Walkers afterKept_;

    //- Any later segment, and the walkers at its end
    Segment latest_;
    Walkers walkers_;

    //- The segment that the spins are on; -1 before the first
    Index number_ = -1;

public:
    //- No path is needed for longer than `longest` [s]
    FreePaths(
        Tracer& tracer, PointFlow& flow, double longest, Backend& backend);

    Index number() const { return number_; }

    const Segment& segment() const
    {
        return number_ < sizeOf(kept_) ? kept_[number_] : latest_;
    }

    //- From the end of the pulse [s]
    double middleOf(Index segment) const
    {
        return (segment + 0.5) * flow_.segmentTime;
    }

    double endOf(Index segment) const
    {
        return (segment + 1) * flow_.segmentTime;
    }

    void restart() { number_ = -1; }

    //- Go on to the next segment, in the flow of this time. Both times are the
    //  sequence's. Collective.
    void next(double time, double pulseEnd);

    void transfer(Record& record, Index nCells);
};

} // namespace mri

#endif
