// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_meshUnit_H
#define blochFoam_meshUnit_H

#include "caseFolder.H"
#include "meshView.H"

namespace Foam
{

//- Metres in a unit of a flow case's mesh, of which `view` is unscaled. Warns
//  unless that is clearly 1.
scalar guessMeshUnit(const caseFolder& folder, const meshView& view);

} // namespace Foam

#endif
