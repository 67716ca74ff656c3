// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_sidecar_H
#define mri_sidecar_H

#include "ImageSeries.H"
#include "ScanDescription.H"
#include "VoxelOrder.H"

namespace mri
{

//- The JSON file beside the NIfTI file of velocity vectors, with the keys of
//  BIDS where it has any. `encoded` are the measured directions on that file's
//  axes, and the period is the heartbeat's [s].
void writeSidecar(
    const std::string& path, const ScanDescription& scan,
    const ImageSeries& series, const VoxelOrder& order,
    const std::vector<Vec3>& encoded, double period);

} // namespace mri

#endif
