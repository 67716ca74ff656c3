// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_nearestCells_H
#define blochFoam_nearestCells_H

#include "meshView.H"

#include <vector>

namespace Foam
{

//- For each of this rank's places on the scan's axes, the value in the nearest
//  cell of any rank. Collective.
std::vector<mri::Vec3> valuesNearest(
    const meshView& view, const std::vector<mri::Vec3>& inCells,
    const std::vector<mri::Vec3>& places);

std::vector<double> valuesNearest(
    const meshView& view, const std::vector<double>& inCells,
    const std::vector<mri::Vec3>& places);

} // namespace Foam

#endif
