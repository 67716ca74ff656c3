// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_imageAxes_H
#define mri_imageAxes_H

#include "PlacedReadout.H"

namespace mri
{

//- The image's axes, if the readouts' plane or direction is tilted against the
//  scan's axes. Differences of k below `noise` are none [cycles/m].
std::optional<Tensor3>
tiltedAxes(const std::vector<Acquisition>& readouts, double noise);

} // namespace mri

#endif
