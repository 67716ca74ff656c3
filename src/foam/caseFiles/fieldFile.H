// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_fieldFile_H
#define blochFoam_fieldFile_H

#include "fileName.H"
#include "primitiveFields.H"

namespace Foam
{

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

//- From a case or processor folder, on the mesh that has this file `boundary`
template<class Type>
rawField<Type> readFieldFile(
    const fileName& path, const fileName& boundary, label nCells,
    fieldKind kind);

} // namespace Foam

#endif
