// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Sampling_H
#define mri_Sampling_H

#include "Vec3.H"

#include <array>
#include <vector>

namespace mri
{

//- Sampling chooses the lines of a Cartesian k-space that are acquired. Each
//  pair is for the phase axis and the slice axis.
struct Sampling
{
    //- Every n-th line is acquired, counted from the centre.
    std::array<Index, 2> steps{1, 1};

    //- A value above one divides the number of lines. They are drawn at random,
    //  more densely near the centre.
    double acceleration = 1;
    unsigned seed = 1;

    //- This many lines about the centre are all acquired
    std::array<Index, 2> calibration{0, 0};

    //- This share of each axis is covered, and its last lines are left out.
    std::array<double, 2> partialFourier{1, 1};

    //- Return the line and the partition of each readout, with the lines
    //  running faster.
    std::vector<std::array<Index, 2>>
    lines(const std::array<Index, 2>& counts) const;
};

} // namespace mri

#endif
