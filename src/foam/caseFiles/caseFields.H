// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseFields_H
#define blochFoam_caseFields_H

#include "caseFolder.H"

#include "pointField.H"
#include "primitiveFields.H"

namespace Foam
{

class polyMesh;

//- The numbers in a field's file, on this rank's cells and faces
template<class Type>
struct rawField
{
    //- Marks a face whose boundary condition gives no value
    static Type noValue() { return pTraits<Type>::max; }

    //- Marks a face of a velocity along which the fluid slips
    static Type slips() { return pTraits<Type>::min; }

    //- Marks a face of a velocity at which the fluid moves with its wall
    static Type sticks() { return 0.5 * pTraits<Type>::max; }

    //- Empty for a field on faces
    Field<Type> cells;

    //- For a field in cells, noValue() but on the boundary
    Field<Type> faces;

    bool hasMassInDimensions = false;
};

//- Whether a boundary condition lets fluid move along its patch, but not
//  through
bool isSlipCondition(const word& type);

//- How a file's numbers are to be understood
enum class fieldKind
{
    //- Cell values alone
    property,

    //- With the values that enter through the boundary
    carried,

    //- With boundary values: zero on no-slip walls, and slips() on slip walls
    velocity,

    //- On faces, with the sign of their direction
    flux
};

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
    //- Collective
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
