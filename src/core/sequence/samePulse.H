// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_samePulse_H
#define mri_samePulse_H

#include "Block.H"

namespace mri
{

//- Whether the pulses of two blocks act alike, but for their phase and their
//  delay
bool samePulse(const Block& a, const Block& b);

} // namespace mri

#endif
