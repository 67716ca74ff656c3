// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_badCells_H
#define mri_badCells_H

#include "Mesh.H"

namespace mri
{

// Faults of a CFD case that must not decide its protocol.

//- The cells of small pieces that are joined to nothing, as a mesher may
//  leave them beside a vessel
std::vector<Index> strayCells(const Mesh& mesh);

//- Cells that are far faster than all around them, alone or a few together
std::vector<Index> spikes(const Mesh& mesh, const std::vector<double>& speeds);

} // namespace mri

#endif
