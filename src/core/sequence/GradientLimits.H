// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GradientLimits_H
#define mri_GradientLimits_H

#include "Block.H"
#include "Raster.H"

namespace mri
{

//- What the gradient system can do on each axis
struct GradientLimits
{
    //- [T/m]
    double amplitude = 0.04;

    //- [T/m/s]
    double slewRate = 200;

    //- Whether times must lie on a scanner's rasters, and leave its dead times
    bool scannerTiming = false;

    //- The next time at which a gradient may have a corner [s]
    double roundedUp(double time) const
    {
        return scannerTiming ? ceilToRaster(time, Raster::gradient) : time;
    }

    //- The nearest such time [s]
    double rounded(double time) const
    {
        return scannerTiming
                   ? Raster::gradient * std::round(time / Raster::gradient)
                   : time;
    }

    //- A ramp that leads to an event lasts at least that event's dead time [s]
    double rampTime(double gradient, double deadTime = 0) const
    {
        return roundedUp(std::max(
            std::abs(gradient) / slewRate, scannerTiming ? deadTime : 0));
    }

    //- Throws if a gradient is too strong; the name says which one it is
    void check(double gradient, const char* name, const char* remedy) const;

    //- Duration of the shortest trapezoid with this area [cycles/m]
    double shortestLobe(const Vec3& area) const;

    //- A trapezoid of this area, at least as long as the shortest
    Block lobe(const Vec3& area, double duration) const;

    //- The shortest trapezoid of this area
    Block lobe(const Vec3& area) const
    {
        return lobe(area, shortestLobe(area));
    }
};

//- The time that is wanted, or the shortest if that is zero. Throws if it is
//  too short [s].
double chooseTime(const char* name, double wanted, double shortest);

//- A block in which nothing is played
Block delay(double duration);

//- A block that holds one trapezoid
Block trapezoid(const Vec3& gradient, double ramp, double flat);

} // namespace mri

#endif
