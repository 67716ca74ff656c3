// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_chooseRegion_H
#define blochFoam_chooseRegion_H

#include "setupOptions.H"

namespace Foam
{

//- The region that the options name, or else the one that holds the flow
word chooseRegion(const setupOptions& options);

} // namespace Foam

#endif
