// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_coils_H
#define blochFoam_coils_H

#include "ExtendedMesh.H"
#include "ImageGrid.H"
#include "Spins.H"
#include "StillTissue.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- Give spins the coils of the entry `scanner`. They are those of the mesh, or
//  of a tissue about it, where a field has the value of the nearest cell.
//  Collective.
void addCoils(
    mri::Spins& spins, const mriSettings& settings, const meshView& view,
    const mri::StillTissue* tissue, const mri::ExtendedMesh* longer = nullptr);

//- The same for the factor on the RF field, from that in the mesh
mri::Property transmitIn(
    const mri::StillTissue& tissue, const meshView& view,
    const mri::Property& inMesh);

//- Each coil's sensitivity at some places on the scan's axes. Collective.
std::vector<std::vector<mri::Complex>> coilsAt(
    const mriSettings& settings, const meshView& view,
    const std::vector<mri::Vec3>& places);

//- Each coil's sensitivity in the voxels of a grid. That of a coil of type
//  field is zero outside the mesh, unless there is tissue.
std::vector<std::vector<mri::Complex>> coilMaps(
    const mriSettings& settings, const meshView& view,
    const mri::ImageGrid& grid);

} // namespace Foam

#endif
