// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseqRasters_H
#define mri_PulseqRasters_H

#include "Sequence.H"

namespace mri
{

//- An event with more points is a sampled curve, and not one of a few corners
inline constexpr std::size_t mostCorners = 32;

//- The rasters that a file states [s]
struct PulseqRasters
{
    double block;
    double gradient;
    double rf;
    double dwell;

    //- A scanner's, each divided by ten as often as the sequence's times need,
    //  but no finer than a nanosecond
    explicit PulseqRasters(const Sequence& sequence);

    bool suitScanner() const;

    //- Times are rounded to such a raster
    static bool isFinest(double raster) { return raster < 2e-9; }
};

} // namespace mri

#endif
