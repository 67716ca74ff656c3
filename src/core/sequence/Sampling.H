// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Sampling_H
#define mri_Sampling_H

#include "Vec3.H"

#include <array>
#include <vector>

namespace mri
{

//- Which lines of a Cartesian k-space are acquired. Pairs are for the phase and
//  the slice axis.
struct Sampling
{
    //- Every so many lines, counted from the centre
    std::array<Index, 2> steps{1, 1};

    //- Above one: that many times fewer lines, drawn at random, and more
    //  densely near the centre
    double acceleration = 1;
    unsigned seed = 1;

    //- This many lines about the centre are all acquired
    std::array<Index, 2> calibration{0, 0};

    //- The share of each axis that is covered; its last lines are left out
    std::array<double, 2> partialFourier{1, 1};

    //- Line and partition, with the lines running faster
    std::vector<std::array<Index, 2>>
    lines(const std::array<Index, 2>& counts) const;
};

} // namespace mri

#endif
