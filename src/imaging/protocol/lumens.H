// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_lumens_H
#define mri_lumens_H

#include "Mesh.H"

#include <map>

namespace mri
{

//- Where a plane cuts a face
struct Chord
{
    Vec3 from;
    Vec3 to;
    Index face = -1;

    double distanceTo(const Vec3& place) const;
};

//- A separate piece of the mesh in a plane
struct Lumen
{
    std::vector<Index> cells;
    std::vector<Chord> outline;

    //- Places in it: on its faces, and one in each cell [m]
    std::vector<Vec3> places;

    //- The outline's length, and that of its parts whose faces lie nearly in
    //  the plane [m]
    double length = 0;
    double grazingLength = 0;

    //- Of its plane, along the normal [m]
    double position = 0;

    //- Whether the plane only grazes a wall here
    bool isGrazed() const { return grazingLength > length / 2; }

    //- Of its outline [m]
    Vec3 centre() const;

    //- The diameter of the largest circle in it [m]
    double width() const;
};

std::vector<Lumen>
lumensIn(const Mesh& mesh, const Vec3& normal, double position);

//- The same, where only some faces can be cut
std::vector<Lumen> lumensAmong(
    const Mesh& mesh, const std::vector<Index>& faces, const Vec3& normal,
    double position);

//- The lumen at or nearest to a place, in the plane through it; one with no
//  cells if that misses the mesh
Lumen lumenAt(const Mesh& mesh, const Vec3& normal, const Vec3& place);

//- The widths of the lumens in a plane [m]. Those that are grazed are left out,
//  unless all are.
std::vector<double>
lumenWidths(const Mesh& mesh, const Vec3& normal, double position);

//- The cell across each face that continues in the same mesh, other than by a
//  cyclic
std::map<Index, Index> cellsAcrossInterfaces(const Mesh& mesh);

} // namespace mri

#endif
