// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_unwrap_H
#define mri_unwrap_H

#include "reconstruct.H"

namespace mri
{

//- Unwrap the velocity of a series of images in space and time. Neighbours are
//  joined in the order of their differences, and each region is then set so
//  that most of its edge is not aliased.
void unwrapVelocity(
    std::vector<Image>& images, const ImageGrid& grid,
    const VelocityEncoding& encoding);

} // namespace mri

#endif
