// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointsInFlight_H
#define mri_PointsInFlight_H

#include "PointSetting.H"

namespace mri
{

//- All of a rank's points between a pulse and its last sample, on the host.
//  Only checkpoints of versions 3 and 4 hold points at such a moment.
struct PointsInFlight
{
    //- As in PointArrays; empty where the points need none
    struct Arrays
    {
        std::vector<double> numbers;
        std::vector<Index> boxes;
    };

    //- With the padding
    Index size = 0;

    //- The window's samples that have been taken
    Index nTaken = 0;

    //- See Tracer
    Arrays seeds;
    std::vector<double> volumes;

    //- See FreePaths
    Index segment = -1;
    Arrays latest;
    Arrays walkers;

    //- See PointDephasing
    double encodingTime = 0;
    std::vector<Index> encodingBoxes;
    Pathways pathways;

    //- See PointSignal. Each channel has a row for each point.
    Clock now;
    Index nGroups = 1;
    std::vector<std::vector<double>> m;
};

} // namespace mri

#endif
