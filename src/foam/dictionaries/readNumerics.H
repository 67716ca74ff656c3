// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readNumerics_H
#define blochFoam_readNumerics_H

#include "Numerics.H"
#include "checkedDict.H"

namespace Foam
{

//- The entry `numerics` of mriProperties
mri::Numerics readNumerics(const checkedDict& dict);

} // namespace Foam

#endif
