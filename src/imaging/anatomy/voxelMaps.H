// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_voxelMaps_H
#define mri_voxelMaps_H

#include "Communicator.H"
#include "Mesh.H"
#include "TissueLayers.H"
#include "imageFiles.H"

namespace mri
{

//- Brings the voxels of a file onto the scan's axes
struct MapPlacement
{
    Placement scan;

    //- Whether the case's axes are LPS, where a file's are RAS
    bool caseIsLps = false;

    VoxelMap operator()(NiftiVolume volume) const;
};

//- See TissueLayers::FluidShares. Each rank gives its part of the mesh.
std::vector<std::pair<std::size_t, float>> fluidShares(
    const TissueGrid& grid, const Mesh& mesh, const Communicator& ranks);

} // namespace mri

#endif
