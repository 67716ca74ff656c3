// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_makeFlow_H
#define blochFoam_makeFlow_H

#include "Flow.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- The flow that mriProperties describes, for a run of this duration. The
//  arguments must outlive it. If the patient's beats differ, they may all be
//  given their mean length. Collective.
std::unique_ptr<mri::Flow> makeFlow(
    const mriSettings& settings, const meshView& mesh, scalar duration,
    bool hasMeanBeats = false);

} // namespace Foam

#endif
