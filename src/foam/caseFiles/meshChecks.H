// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_meshChecks_H
#define blochFoam_meshChecks_H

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

std::vector<patchRecord> readBoundary(const fileName& file);

inline std::vector<patchRecord> readPatches(const fileName& part)
{
    return readBoundary(caseFolder::meshDir(part) / "boundary");
}

//- Throws if a patch is of a kind that is not supported
void checkPatchType(const word& name, const word& type);

//- Throws if a case's mesh moves, changes or is otherwise not supported
void checkMeshIsSupported(const caseFolder& folder);

//- As that, for a case that is scanned in place, whose mesh must be in constant
void checkOwnMesh(const caseFolder& folder);

} // namespace Foam

#endif
