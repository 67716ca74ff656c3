// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_flash_H
#define mri_flash_H

#include "GradientEcho.H"

namespace mri
{

enum class Trajectory
{
    cartesian,
    radial
};

struct FlashSettings : GradientEchoSettings
{
    Trajectory trajectory = Trajectory::cartesian;

    //- Radial only: spokes in a frame, spread evenly over a full turn
    Index spokes = 0;

    //- Radial only: this many frames in a row fill each other's gaps
    Index turns = 1;

    Index frames = 1;

    //- Each line or spoke is acquired once for each of these, in turn
    FirstMoments sets{std::nullopt};
};

//- A spoiled gradient echo, frame after frame
Sequence flash(const FlashSettings& settings);

} // namespace mri

#endif
