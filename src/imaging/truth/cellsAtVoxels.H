// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_cellsAtVoxels_H
#define mri_cellsAtVoxels_H

#include "ImageGrid.H"
#include "Mesh.H"

namespace mri
{

//- For each voxel, the cell that holds its centre, or -1
std::vector<Index> cellsAtVoxels(const Mesh& mesh, const ImageGrid& grid);

} // namespace mri

#endif
