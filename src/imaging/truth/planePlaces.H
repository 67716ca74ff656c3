// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_planePlaces_H
#define mri_planePlaces_H

#include "GroundTruth.H"

namespace mri
{

// Where flow rates are measured near the ends of a mesh. Warnings are added as
// whole lines, and `echoTime` is the time from a pulse to its echo [s].

//- The truth's planes on its mesh, which may have moved. Those of openings go
//  inwards along their vessels' centre lines, until they are clear of the end,
//  and stop short of any branch. A plane lies four voxels inside, or two
//  further than the fastest blood moves by the echo less any extension of the
//  vessel, whichever is more.
std::vector<FlowPlane> placePlanes(
    const GroundTruth& truth, const Mesh& mesh, const ImageGrid& grid,
    double echoTime, std::string& warnings);

//- Warn if blood that a gauge should count is outside the mesh at the pulse or
//  at the echo
void warnOfNearOpenings(
    const Gauge& gauge, const GroundTruth& truth, const Mesh& mesh,
    const ImageGrid& grid, double echoTime, std::string& warnings);

} // namespace mri

#endif
