// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SelectivePulse_H
#define mri_SelectivePulse_H

#include "GradientLimits.H"

namespace mri
{

//- A windowed sinc pulse that selects a slice across the third axis
struct SelectivePulse
{
    //- In the middle of the slice [rad]
    double flipAngle = 0;

    //- [m] and [s]
    double thickness = 0;
    double duration = 0;

    double timeBandwidth = 4;
    Window window = Window::hann;
    PulseUse use = PulseUse::excitation;

    //- The flip angle at the slice's upper side over that at its lower side
    double ramp = 1;

    //- The pulse on the flat top of its gradient, with the slice about the
    //  origin. Throws if that gradient is too strong.
    Block block(const GradientLimits& limits) const;
};

//- A copy of such a block, with this phase [rad] and its slice moved to this
//  position [m]
Block withPulseAt(Block block, double phase, double position = 0);

//- The gradient's area in one half of such a block [cycles/m]
Vec3 halfArea(const Block& block);

} // namespace mri

#endif
