// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_viscosity_H
#define blochFoam_viscosity_H

#include "caseFolder.H"

namespace Foam
{

//- Kinematic, at high shear, in the case's own units; zero if it gives none
scalar viscosityOf(const caseFolder& folder);

} // namespace Foam

#endif
