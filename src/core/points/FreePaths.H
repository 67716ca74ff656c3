// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FreePaths_H
#define mri_FreePaths_H

#include "Tracer.H"

namespace mri
{

//- The paths from the end of a pulse on, in segments of equal length
class FreePaths
{
    PointSetting& setting_;
    const Tracer& tracer_;

    //- In a constant flow the first segments are the same after every pulse,
    //  and are traced once. The walkers stand at the end of the last of those.
    std::vector<Segment> kept_;
    Index nTraced_ = 0;
    Walkers afterKept_;

    //- The segment that the spins are on; -1 before the first
    Index number_ = -1;

public:
    //- Any later segment, and the walkers at its end
    Segment latest;
    Walkers walkers;

    FreePaths(PointSetting& setting, const Tracer& tracer);

    //- How many segments a batch keeps
    static Index nKept(const PointSetting& setting);

    Index number() const { return number_; }

    const Segment& segment() const
    {
        return number_ < sizeOf(kept_) ? kept_[number_] : latest;
    }

    //- From the end of the pulse [s]
    double middleOf(Index segment) const
    {
        return (segment + 0.5) * setting_.flow.segmentTime;
    }

    double endOf(Index segment) const
    {
        return (segment + 1) * setting_.flow.segmentTime;
    }

    //- The tracer has other seeds
    void forget() { nTraced_ = 0; }

    void restart() { number_ = -1; }

    void next();

    //- Stand on a segment. If it is not one that is kept, the caller must set
    //  `latest` and `walkers`.
    void skipTo(Index segment);
};

} // namespace mri

#endif
