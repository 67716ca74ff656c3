// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_runTime_H
#define mri_runTime_H

#include "Scan.H"

namespace mri
{

//- Roughly how long one core of 2.4 GHz with AVX2 takes for a whole scan,
//  without its set-up [s]. Collective.
double estimateCoreTime(const Scan& scan);

//- Predict the wall time of a new scan's steps and output [s]. This plays the
//  first pulses for up to half a minute, works out three places of a reused
//  history, and scales the rest by counts of operations. The scan cannot be
//  used afterwards. Collective.
double timeByTrial(Scan& scan);

} // namespace mri

#endif
