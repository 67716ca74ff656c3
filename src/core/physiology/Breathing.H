// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Breathing_H
#define mri_Breathing_H

#include "Vec3.H"
#include "mriConstants.H"

namespace mri
{

//- Shifts the whole patient by amplitude sin^4(pi t/period). The scan starts at
//  the end of a breath out, where the patient is at the case's coordinates.
struct Breathing
{
    //- On the scan's axes [m]
    Vec3 amplitude;

    //- [s]
    double period = 1;

    bool moves() const { return !isZero(amplitude); }

    //- From 0 with empty lungs to 1 with full ones
    double depth(double time) const
    {
        const double sine = std::sin(pi * time / period);
        return sine * sine * sine * sine;
    }

    //- [m]
    Vec3 shift(double time) const { return depth(time) * amplitude; }

    //- [m/s]
    Vec3 velocity(double time) const
    {
        const double sine = std::sin(pi * time / period);
        return (4 * pi / period * sine * sine * sine
                * std::cos(pi * time / period))
               * amplitude;
    }

    //- The root mean square of that [m/s]
    Vec3 usualVelocity() const
    {
        return (std::sqrt(0.625) * pi / period) * amplitude;
    }
};

} // namespace mri

#endif
