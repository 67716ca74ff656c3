// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointSetting_H
#define mri_PointSetting_H

#include "IncomingStates.H"
#include "PointLayout.H"
#include "PulseSteps.H"
#include "RotationTable.H"

namespace mri
{

//- What all batches of points share
struct PointSetting
{
    const Domain& domain;
    const SignalZone zone;

    //- See Lattice
    const Vec3 reach;
    const Vec3 band;

    const DephasingScales dephasing;

    //- The points' m has at most so many groups, each with a pathway of its own
    const Index maxGroups;

    //- In the regions of all ranks [s]
    const double longestT1;
    const double longestT2;

    PointDomain boxes;
    WindowFlow flow;
    PulseSteps steps;

    //- For a coarse history in a flow that changes, which keeps no response
    RotationTable rotations;

    //- Collective
    PointSetting(
        const Domain& ofScan, const HistoryLimits& history,
        const PointLayout& layout);
};

} // namespace mri

#endif
