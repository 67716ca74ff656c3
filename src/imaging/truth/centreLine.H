// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_centreLine_H
#define mri_centreLine_H

#include "CellNeighbours.H"
#include "Gauge.H"

namespace mri
{

//- A place on a vessel's centre line [m], and its direction there
struct Station
{
    Vec3 centre;
    Vec3 direction;
};

//- The centre line inwards from an opening, for as long as a cross-section is
//  one lumen that passes that opening's flow and no other's. Station n lies
//  n + 1/2 steps along it, and none beyond `length` [m]. `isOpening` marks the
//  faces of all openings.
std::vector<Station> centreLineFrom(
    const FlowPlane& opening, const Mesh& mesh,
    const CellNeighbours& neighbours, const std::vector<bool>& isOpening,
    double step, double length);

} // namespace mri

#endif
