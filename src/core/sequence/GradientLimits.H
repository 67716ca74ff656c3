// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GradientLimits_H
#define mri_GradientLimits_H

#include "Block.H"

namespace mri
{

//- What the gradient system can do on each axis
struct GradientLimits
{
    //- [T/m]
    double amplitude = 0.04;

    //- [T/m/s]
    double slewRate = 200;

    double rampTime(double gradient) const
    {
        return std::abs(gradient) / slewRate;
    }

    //- Duration of the shortest trapezoid with this area [cycles/m]
    double shortestLobe(const Vec3& area) const;

    //- A trapezoid of this area, at least as long as the shortest
    Block lobe(const Vec3& area, double duration) const;
};

//- A block in which nothing is played
Block delay(double duration);

//- A block that holds one trapezoid
Block trapezoid(const Vec3& gradient, double ramp, double flat);

} // namespace mri

#endif
