// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_runTime_H
#define mri_runTime_H

#include "Scan.H"

namespace mri
{

//- Roughly how long one core of 2.4 GHz with AVX2 takes for a whole scan,
//  without its set-up [s]. Collective.
double estimateCoreTime(const Scan& scan);

//- The wall time that the steps and the output of a new scan would take, from a
//  trial of a few seconds [s]. The scan is then of no further use. Collective.
double timeByTrial(Scan& scan);

} // namespace mri

#endif
