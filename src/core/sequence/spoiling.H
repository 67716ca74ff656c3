// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_spoiling_H
#define mri_spoiling_H

#include "Sequence.H"

namespace mri
{

//- Return the gradient moment from the centre of one pulse to that of the next
//  [rad/m]. The result is zero unless that moment is the same throughout the
//  second half of a long train of pulses.
Vec3 spoilerOfTrain(const Sequence& sequence);

} // namespace mri

#endif
