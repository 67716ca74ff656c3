// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_movingVessels_H
#define blochFoam_movingVessels_H

// Round vessels along z whose walls move, with exact paths.

#include "spinPaths.H"

namespace oracle::movingVessel
{

//- At rest [m], and of the motion [s]
constexpr double radius = 4e-3;
constexpr double length = 0.024;
constexpr double period = 0.08;

//- The factor on all lengths across z
double widthAt(double time);

using Mapping = std::function<Triple(const Triple& start)>;

//- A fluid that keeps its volume, and a mesh that holds it
struct Motion
{
    //- Where a point of the mesh is, and the fluid's velocity at a place
    std::function<Triple(const Triple& atRest, double time)> mesh;
    std::function<Triple(const Triple& r, double time)> velocity;

    //- Where the fluid is at a time, by where it was at time zero
    std::function<Mapping(double time)> carriedTo;

    //- The walls' entries in the boundaryField of U
    std::string boundary;
};

//- Poiseuille flow through a tube that gets shorter as it widens
Motion swellingTube();

//- Closed at its low end, it wrings out its swirling fluid and draws in more
Motion contractingChamber();

//- From a lattice of spins that start between two heights [m], and so fill the
//  vessel and what enters it
Signal exactSignal(
    const Motion& motion, const Scan& scan, const Tissue& tissue, double lowest,
    double highest);

} // namespace oracle::movingVessel

#endif
