// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Noise_H
#define mri_Noise_H

#include "Sample.H"

namespace mri
{

//- What the receiver adds to the signal
struct Noise
{
    //- Standard deviation of each part of a sample [m^3 M0]
    double sigma = 0;
    unsigned seed = 1;
};

//- White Gaussian noise of a sample. It depends on the seed and the sample's
//  numbers alone, so a resumed run gets the same.
//  The real and the imaginary part each have a standard deviation of one.
Complex noiseOf(unsigned seed, Index readout, Index sample, Index coil);

//- Such noise from two evenly distributed random numbers
Complex gaussianPair(std::uint32_t first, std::uint32_t second);

} // namespace mri

#endif
