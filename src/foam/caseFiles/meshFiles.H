// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_meshFiles_H
#define blochFoam_meshFiles_H

#include "meshChecks.H"

namespace Foam
{

//- Whether a case or processor folder holds a mesh that linkMesh put there
bool hasLinkedMesh(const fileName& part);

//- Give an MRI case that has no mesh the flow case's, decomposition included.
//  If it has one, check that it is the same. For the master only.
void adoptMesh(const caseFolder& flow, const fileName& mriCase);

} // namespace Foam

#endif
