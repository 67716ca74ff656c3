// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef support_PathSum_H
#define support_PathSum_H

#include "PlayedFile.H"

namespace oracle
{

//- The signal of any Pulseq file from a box about the origin, in which nothing
//  depends on y or flows along it. For each readout an even lattice of paths is
//  traced back to where they entered, and then played forwards.
//
//  Each path carries several spins. If the gradients along y are not rewound
//  before each pulse, those lie across the depth. Otherwise they lie over one
//  turn of the spoiler along z, and so sum to the echoes that it does not wind.
struct PathSum
{
    //- [m]
    Triple size{};

    Tissue tissue;

    //- If unset, the spins are at rest [m/s]
    std::function<Triple(const Triple& r, double time)> velocity{};

    //- Whether pulses with no gradient reach spins that have yet to enter
    bool pulsesReachUpstream = false;

    //- The samples of one readout, from so many paths within `reach` of z = 0
    Signal signal(
        const PlayedFile& file, std::size_t readout, int nPaths,
        double reach = 1) const;
};

} // namespace oracle

#endif
