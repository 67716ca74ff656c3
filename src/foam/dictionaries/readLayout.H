// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readLayout_H
#define blochFoam_readLayout_H

#include "Sequence.H"
#include "checkedDict.H"

namespace Foam
{

//- The entry `layout`, which overrides what would be inferred from a sequence
void readLayout(const checkedDict& dict, mri::Sequence& sequence);

} // namespace Foam

#endif
