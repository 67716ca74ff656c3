// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_WindingChannel_H
#define blochFoam_WindingChannel_H

#include "spinPaths.H"

namespace oracle
{

//- A jet that swings from wall to wall of a box on its way along z, so that its
//  paths curve, speed up and slow down. Streamline n, from -1 to 1, lies at
//  x = a (n + b(z) (1 - n^2)), with b = swing sin(2 pi z/wavelength). On it,
//  s = z - 2 n (the integral of b) grows at the rate peak (1 - n^2), and since
//  dx dz = a dn ds, the flow has no divergence. As in Channel, nothing depends
//  on y, and spins enter relaxed.
struct WindingChannel
{
    //- [m]
    Triple size{8e-3, 4e-3, 20e-3};
    double wavelength = 24e-3;
    double swing = 0.25;

    //- [m/s]
    double peak = 0.5;

    //- The flow is multiplied by 1 + growth t [1/s]
    double growth = 0;

    Tissue tissue{1.2, 0.02, 0};

    //- Of a coil at a place; it is uniform if this is empty
    std::function<std::complex<double>(double x, double z)> sensitivity{};

    //- At time zero [m/s]
    Triple velocity(const Triple& r) const;

    //- From this many streamlines, with spins ds apart on each [m]
    Signal signal(const Scan& scan, int nLines = 96, double ds = 6e-5) const;
};

} // namespace oracle

#endif
