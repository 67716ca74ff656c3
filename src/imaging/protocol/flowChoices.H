// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_flowChoices_H
#define mri_flowChoices_H

#include "SlicePlacement.H"
#include "openings.H"

namespace mri
{

// What a flow asks of the simulation, whatever the sequence.

//- The share of the volume in which the flow crosses the rows of cells, and
//  does not just enter each by one face and leave by another. A mesh smears the
//  history across the streamlines only there.
double shareAcrossRows(const Mesh& mesh, const FlowField& field);

//- How far the openings should go on beyond the mesh [m]: as far as the slice
//  reaches, but so that nothing folds into the image. Zero if no opening is
//  near the slice. The openings are on the case's axes, and the fastest blood
//  moves by `travel` from a pulse to its echo [m].
double usefulExtension(
    const std::vector<OpeningFace>& openings, const SlicePlacement& slice,
    double travel);

} // namespace mri

#endif
