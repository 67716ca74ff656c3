// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_fieldUnits_H
#define blochFoam_fieldUnits_H

#include "ITstream.H"

namespace Foam
{

//- If units in square brackets come next, read them and return their size in SI
//  units; otherwise 1. openfoam.org allows them before or after a value.
scalar readUnits(ITstream& items);

} // namespace Foam

#endif
