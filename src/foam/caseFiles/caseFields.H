// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseFields_H
#define blochFoam_caseFields_H

#include "caseFolder.H"
#include "fieldFile.H"

#include "pointField.H"

#include <map>

namespace Foam
{

class polyMesh;

//- As caseFolder names it: empty for the default region
word regionOf(const polyMesh& mesh);

//- Of a processor folder: cellProcAddressing and its like
labelList
readAddressing(const caseFolder& folder, label proci, const word& name);

//- Reads a case's fields as plain numbers, so no boundary condition is ever
//  constructed. They may be whole or decomposed, whatever this run is.
class caseFields
{
    caseFolder source_;
    const polyMesh& mesh_;

    //- Whether this rank's mesh is that of the source's processor folder
    bool sameDecomposition_;

    //- The case that the mesh is of
    caseFolder own_;

    //- Where the addressing of the source's processor folders is
    caseFolder addressed_;

    label nWholeCells_;

    //- Where copies of the fields are kept, or empty; see keptField
    fileName keptIn_;

    //- The size and time of change of each file when it was first read
    mutable std::map<std::string, std::pair<off_t, double>> stamps_;

    //- Throws if a file is no longer as it was when this first saw it
    void checkUnchanged(const fileName& path) const;

    //- Of the ranks that read a file, only one may keep it
    template<class Type>
    rawField<Type> readFile(
        const fileName& path, const fileName& boundary, label nCells,
        fieldKind kind, bool keeps) const;

    template<class Type>
    rawField<Type> readProcessor(
        label proci, label nCells, const word& time, const word& name,
        fieldKind kind) const;

    template<class Type>
    rawField<Type>
    readWhole(const word& time, const word& name, fieldKind kind) const;

public:
    //- Collective. In the case of the mesh itself, the region is the mesh's.
    caseFields(
        const fileName& caseDir, const polyMesh& mesh, const word& region = "");

    //- From now on, keep copies of large fields that are text in a folder
    void keepIn(const fileName& folder) { keptIn_ = folder; }

    const caseFolder& source() const { return source_; }

    bool found(const word& time, const word& name) const;

    //- Throws on a number that is not finite
    template<class Type>
    rawField<Type>
    read(const word& time, const word& name, fieldKind kind) const;

    //- This rank's points of a moving mesh, from where the field of this name
    //  is
    pointField points(const instant& time, const word& name) const;
};

} // namespace Foam

#endif
