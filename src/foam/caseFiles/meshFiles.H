// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_meshFiles_H
#define blochFoam_meshFiles_H

#include "caseFolder.H"

namespace Foam
{

//- A patch, as the file `boundary` lists it
struct patchRecord
{
    word name;
    word type;
    wordList groups;
    label start = 0;
    label size = 0;
};

std::vector<patchRecord> readPatches(const fileName& part);

//- Throws if a patch is of a kind that is not supported
void checkPatchType(const word& name, const word& type);

//- Throws if a case's mesh moves, changes or is otherwise not supported
void checkMeshIsSupported(const caseFolder& folder);

//- Whether a case or processor folder holds a mesh that linkMesh put there
bool hasLinkedMesh(const fileName& part);

//- Give an MRI case that has no mesh the flow case's, decomposition included.
//  If it has one, check that it is the same. For the master only.
void adoptMesh(const caseFolder& flow, const fileName& mriCase);

} // namespace Foam

#endif
