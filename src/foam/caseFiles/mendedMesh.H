// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_mendedMesh_H
#define blochFoam_mendedMesh_H

#include "fileName.H"

#include <optional>

namespace Foam
{

//- One file of a mesh, written anew for this OpenFOAM; nothing if it can read
//  the file as it is. It cannot if that is collated, or has openfoam.org's
//  header, zones or mapped patches.
std::optional<std::string> mendedMeshFile(const fileName& path);

} // namespace Foam

#endif
