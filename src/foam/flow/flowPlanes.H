// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_flowPlanes_H
#define blochFoam_flowPlanes_H

#include "Gauge.H"
#include "meshView.H"

namespace Foam
{

//- A plane in each flat piece of a patch through which fluid passes at some of
//  these times. Its normal points with the mean flow.
std::vector<mri::FlowPlane> openingsOf(
    const meshView& view, const mri::Flow& flow,
    const std::vector<double>& times);

} // namespace Foam

#endif
