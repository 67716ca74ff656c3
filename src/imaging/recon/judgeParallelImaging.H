// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_judgeParallelImaging_H
#define mri_judgeParallelImaging_H

#include "ImageSeries.H"

namespace mri
{

//- Say how much noise parallel imaging has left in the vessels of a series, and
//  warn if they are too noisy, still folded, or spoilt by the coil maps.
//  `fluid` is the share of each voxel that they fill. The first frame is
//  reconstructed a few more times for this. See transform() for `trueMaps`.
void judgeParallelImaging(
    ImageSeries& series, const std::vector<double>& fluid,
    const std::function<CoilImages(const ImageGrid&)>& trueMaps);

} // namespace mri

#endif
