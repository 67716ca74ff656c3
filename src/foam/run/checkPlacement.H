// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_checkPlacement_H
#define blochFoam_checkPlacement_H

#include "SequenceSummary.H"
#include "mriSettings.H"

namespace Foam
{

class fvMesh;

//- Warn if the mesh's size, place or shape does not suit the scan. Collective.
void checkPlacement(
    const fvMesh& mesh, const mriSettings& settings,
    const mri::SequenceSummary& summary, bool live);

} // namespace Foam

#endif
