// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef support_spinCloud_H
#define support_spinCloud_H

#include "spinPaths.H"

#include <optional>

namespace oracle
{

//- One of many spins that are followed through a scan
struct CloudSpin
{
    //- What it stands for [m^3]
    double volume = 0;

    //- Moves it on by a time from another, and returns its mean position; none
    //  while it is outside, where nothing acts on it
    std::function<std::optional<Triple>(double time, double dt)> move;

    //- Beside the tissue's [Hz]
    double offResonance = 0;
};

//- The sum over spins that start relaxed, in steps of at most this length [s]
Signal signalOfCloud(
    const Scan& scan, const Tissue& tissue, long count,
    const std::function<CloudSpin(long)>& spinNumber, double longestStep);

//- A box of spins that moves as one [m]. The gradients along x and y must be
//  rewound before each pulse, so that a line of spins along z stands for it.
struct RigidBox
{
    Triple low;
    Triple high;
    Tissue tissue;
    double M0 = 1;

    //- Spins are this far apart, and nothing acts on them further than `reach`
    //  from z = 0
    Signal signal(
        const Scan& scan, const Path& shift, double spacing,
        double reach = 1) const;
};

} // namespace oracle

#endif
