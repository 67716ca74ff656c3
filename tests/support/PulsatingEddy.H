// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_PulsatingEddy_H
#define blochFoam_PulsatingEddy_H

#include "Patient.H"

namespace oracle
{

//- A pulsating flow along z between walls at x = -a and a, which gathers into a
//  jet about z = 0 with an eddy on each side. With n = x/a, its stream function
//  is a peak (f(t) (n - n^3/3) + g(t) exp(-(z/width)^2) n (1 - n^2)^2). The
//  eddies grow and shrink, so they hold most of their blood and trade some.
//
//  Nothing depends on y or flows along it. Each repetition must wind the same
//  whole number of turns across the depth after its samples, and no others. The
//  spins along y on one path are then exactly an extended phase graph.
struct PulsatingEddy
{
    //- [m]
    Triple size{8e-3, 4e-3, 26e-3};
    double width = 5e-3;

    //- [m/s] and [s]
    double peak = 0.2;
    double period = 0.2;

    //- f and g are straight between so many even times of a period
    static constexpr int nSnapshots = 8;

    Tissue tissue{1.45, 0.25, 0};

    //- Who must not move along y
    Patient patient{};

    //- At a time of the cycle [m/s]
    Triple velocity(const Triple& r, double time) const;

    //- From spins this far apart within `reach` of z = 0 at the end of each
    //  pulse [m], with so many orders of the graph. Spins enter relaxed.
    Signal
    signal(const Scan& scan, double reach, double spacing, int nOrders) const;
};

} // namespace oracle

#endif
