// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Tracer_H
#define mri_Tracer_H

#include "PointSetting.H"
#include "Walkers.H"

namespace mri
{

//- Moves a batch of points through the boxes
class Tracer
{
    Backend& backend_;
    PointDomain& boxes_;
    Index size_;

    //- If the mesh moves, what each point stands for when it is at rest [m^3]
    Buffer<double> restVolumes_;

public:
    //- Where the points are at the end of every pulse, what each stands for
    //  [m^3], and Seeds::halves
    Walkers seeds;
    Buffer<double> volumes;
    Buffer<double> halves;

    //- The number of the first seed that it holds, or -1
    Index firstSeed = -1;

    //- The size must be padded
    Tracer(PointSetting& setting, Index size);

    Index size() const { return size_; }

    //- Take the seeds from this one on. If too few are left, the rest are
    //  points that have left the mesh and have no volume.
    void load(const Seeds& all, Index first);

    //- Put the seeds where a moving mesh has them in a flow that is held
    void placeSeeds(const FlowBlend& held);

    //- `to` may be `from`. The segment gets volumes only on the way forward.
    void trace(
        const FittedFlow& flow, const Walkers& from, double dt,
        const Walkers& to, const Segment& segment) const;
};

} // namespace mri

#endif
