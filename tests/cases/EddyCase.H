// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_EddyCase_H
#define blochFoam_EddyCase_H

#include "PulsatingEddy.H"
#include "foamCases.H"

namespace support
{

//- Write a jet between two eddies on cubes of this size [m]. A flat mesh has
//  one across the depth. With one snapshot, the flow is steady.
inline void writeEddyFlow(
    const Folder& flow, const oracle::PulsatingEddy& eddy, double size,
    bool isFlat, int nSnapshots = oracle::PulsatingEddy::nSnapshots)
{
    const auto count = [&](int axis)
    { return static_cast<int>(std::lround(eddy.size[axis] / size)); };
    makeMesh(
        flow, {eddy.size,
               {count(0), isFlat ? 1 : count(1), count(2)},
               Cells::hexahedra,
               "1",
               {"wall", isFlat ? "empty" : "symmetryPlane", "patch"}});
    const std::vector<Triple> centres = cellCentres(flow);
    for (int n = 0; n < nSnapshots; ++n)
    {
        const double time = n * eddy.period / nSnapshots;
        std::ostringstream name;
        name << time << "/U";
        writeVectors(
            flow, name.str(), centres,
            [&](const Triple& r) { return eddy.velocity(r, time); },
            cat(openBoundary, "\"x.*\" { type noSlip; }"));
    }
}

} // namespace support

#endif
