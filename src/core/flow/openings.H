// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_openings_H
#define mri_openings_H

#include "FlowMeasures.H"

namespace mri
{

//- A boundary face through which fluid can enter or leave
struct OpeningFace
{
    //- What lies beyond the edge from one corner to the next
    struct Edge
    {
        //- Another face of the same opening, and its edge; or -1
        Index face = -1;
        Index edge = 0;

        //- Otherwise what the boundary is there
        Wall wall = Wall::slip;
        bool isClosed = false;
    };

    //- Its rank and its number there, and its place in the list of all
    int rank = 0;
    Index face = 0;
    Index number = 0;

    //- As the Mesh has them
    Vec3 centre;
    Vec3 area;
    std::vector<Vec3> corners{};

    //- Of the cell behind it [m]
    double depth = 0;

    std::vector<Edge> edges{};

    //- Its opening, and the mean normal of that
    Index opening = -1;
    Vec3 direction{};
};

//- What tells an opening from a wall; see FlowSurvey
struct Boundaries
{
    const std::vector<Wall>& walls;
    const std::vector<bool>& crossed;
};

//- Those of all ranks, in the order of the ranks. Faces form one opening if
//  they meet with no sharp bend, whatever their patches, and if fluid
//  crosses any of them. Collective.
std::vector<OpeningFace> findOpenings(
    const Mesh& mesh, const Boundaries& given, const Communicator& ranks);

} // namespace mri

#endif
