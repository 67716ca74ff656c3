// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Raster_H
#define mri_Raster_H

#include <cmath>

namespace mri
{

//- The steps in which a clinical scanner times its events. These are Pulseq's
//  usual ones [s].
struct Raster
{
    //- Also of the durations of blocks
    static constexpr double gradient = 1e-5;

    //- Also of the start of a readout
    static constexpr double rf = 1e-6;

    static constexpr double dwell = 1e-7;
};

//- What a scanner needs before and after an event, within its block [s]
struct DeadTime
{
    static constexpr double rf = 1e-4;
    static constexpr double readout = 2e-5;
};

//- To within the rounding errors of sums of times
inline bool isOn(double time, double raster)
{
    return std::abs(std::remainder(time, raster)) < 1e-11;
}

//- A time that is on the raster but for rounding errors stays where it is
inline double ceilToRaster(double time, double raster)
{
    return raster * std::ceil(time / raster - 1e-6);
}

} // namespace mri

#endif
