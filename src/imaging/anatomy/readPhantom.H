// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_readPhantom_H
#define mri_readPhantom_H

#include "voxelMaps.H"

namespace mri
{

//- The tissues of a JSON file in the BIfTI format, whose maps lie beside it. A
//  sentence is added for each thing that is not taken as the file has it. May
//  throw Unavailable.
Anatomy readPhantom(
    const std::string& path, const MapPlacement& place, double fieldStrength,
    std::vector<std::string>& warnings);

} // namespace mri

#endif
