// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_playShots_H
#define mri_playShots_H

#include "phaseContrast.H"

namespace mri
{

//- Play the shots of one image in the order that the heartbeat and the
//  breathing allow: once, or for each frame of a cine. The sets of a line must
//  follow each other.
Sequence playShots(
    GradientEcho& echo, const PhaseContrastSettings& settings,
    const std::vector<Shot>& shots);

} // namespace mri

#endif
