// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_timeOfFlight_H
#define mri_timeOfFlight_H

#include "cartesianShots.H"
#include "mriConstants.H"

namespace mri
{

//- A pulse that saturates the blood beyond a slab, such as that of the veins
struct SaturationBand
{
    //- The gap is that to the slab's upper side [m]
    double thickness = 0.04;
    double gap = 0.01;

    //- [rad]
    double flipAngle = pi / 2;
};

//- `sliceThickness` is that of one slab. The blood that is to be bright flows
//  along the slice axis.
struct TimeOfFlightSettings : GradientEchoSettings
{
    //- Of each slab, and how many of them it shares with the next
    Index partitions = 2;
    Index overlap = 0;

    Index slabs = 1;
    Sampling sampling{};
    std::optional<SaturationBand> saturation{};
};

//- A flow-compensated, spoiled 3D gradient echo, one slab after another. Each
//  slab has its own dummies, and the saturation band travels with it.
Sequence timeOfFlight(const TimeOfFlightSettings& settings);

} // namespace mri

#endif
