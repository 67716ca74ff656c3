// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_showSequence_H
#define mri_showSequence_H

#include "Sequence.H"

#include <optional>
#include <string>

namespace mri
{

//- Timing, flip angles, gradients, and the images and velocities it encodes
std::string describeSequence(const Sequence& sequence);

//- The timing diagram between two times, by default over the repetition of the
//  first readout, beside the whole path through k-space
void drawSequence(
    const std::string& path, const Sequence& sequence,
    std::optional<double> from, std::optional<double> to);

} // namespace mri

#endif
