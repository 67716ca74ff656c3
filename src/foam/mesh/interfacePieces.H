// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_interfacePieces_H
#define blochFoam_interfacePieces_H

#include "Mesh.H"
#include "faceOverlaps.H"

#include "label.H"

#include <map>

namespace Foam
{

class polyMesh;

//- Joins cyclicAMI patches face to face, by cutting each face into the pieces
//  that it shares with those opposite. A face's first piece takes its number,
//  and the others are numbered after the mesh's faces.
class interfacePieces
{
public:
    struct piece
    {
        //- The face that it is cut from, and its share of that face's flux
        label face = 0;
        double share = 0;

        //- In the case's coordinates and unit
        mri::Polygon corners;
    };

    //- By their numbers as faces
    std::map<mri::Index, piece> pieces;

    //- Those of the mesh, and the further pieces
    mri::Index nFaces;

    //- Adds a coupling for each piece. Collective.
    interfacePieces(
        const polyMesh& mesh, std::vector<mri::Mesh::Coupling>& couplings);

    const piece* find(mri::Index face) const
    {
        const auto found = pieces.find(face);
        return found == pieces.end() ? nullptr : &found->second;
    }

private:
    //- Returns its number
    mri::Index add(label face, mri::Polygon corners);

    void shareOut();
};

} // namespace Foam

#endif
