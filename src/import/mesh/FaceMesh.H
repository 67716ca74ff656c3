// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FaceMesh_H
#define mri_FaceMesh_H

#include "ResultStep.H"
#include "cellGeometry.H"

namespace mri
{

//- Some cells of a result as OpenFOAM has them: faces, each with the cell that
//  it points out of and the one that it points into. Flat cells become a layer
//  of prisms.
struct FaceMesh
{
    //- In place of a side of its cell: the front or the back of a layer
    static constexpr Index lid = -1;

    struct Face
    {
        Index owner;

        //- -1 on the boundary
        Index neighbour;

        //- See sideOf
        Index side;
    };

    //- Each is a point of the result, or for the back of a layer one moved by
    //  `depth`
    struct Point
    {
        Index source;
        bool isAtBack;
    };

    //- Their numbers in the result
    std::vector<Index> cells;

    std::vector<Point> points;

    //- Zero for solid cells
    Vec3 depth;

    //- The internal ones come first, by their owner and their neighbour
    std::vector<Face> faces;
    Index nInternalFaces = 0;
    std::vector<Index> cornerStart{0};
    std::vector<Index> corners;

    //- Those whose faces pointed inwards in the result
    Index nInverted = 0;

    bool hasJoinedPoints = false;

    //- `places` are those of the result's points, which may be joined where
    //  they coincide
    FaceMesh(
        const ResultStep& step, std::vector<Index> ofResult,
        const std::vector<Vec3>& places, bool joinsPoints);

    //- Of this mesh's points, from those of the result's
    std::vector<Vec3> placesFrom(const std::vector<Vec3>& ofResult) const;

    std::vector<Index> cornersOfFace(Index face) const
    {
        return {
            corners.begin() + cornerStart[face],
            corners.begin() + cornerStart[face + 1]};
    }

    PolygonShape shapeOf(Index face, const std::vector<Vec3>& places) const
    {
        return {
            corners.data() + cornerStart[face],
            corners.data() + cornerStart[face + 1], places};
    }

    //- Put the faces into an order, given by their present numbers
    void reorder(const std::vector<Index>& order);

private:
    void joinFaces();
};

} // namespace mri

#endif
