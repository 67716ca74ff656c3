// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Neighbours_H
#define mri_Neighbours_H

#include "Halo.H"

#include <optional>
#include <unordered_map>

namespace mri
{

//- A cell with a vector: its centre, or a weight
struct CellVector
{
    CellId id;
    Vec3 vector;
};

//- Lists of those, as messages between ranks
Communicator::Message toMessage(const std::vector<CellVector>& list);
std::vector<CellVector> fromMessage(const Communicator::Message& message);

//- What lies across each face, whichever rank it is on
class Neighbours
{
public:
    struct Cell
    {
        CellId id;
        Vec3 centre;
        double volume = 0;
        Index nFaces = 0;

        //- Its place in the mesh's list, or -1 for an internal face
        Index coupling = -1;
        bool cyclic = false;

        //- From this side of a cyclic to the other
        Vec3 shift;
    };

private:
    const Mesh& mesh_;
    const CellFaces& cellFaces_;
    int rank_;
    std::unordered_map<Index, Cell> coupled_;

public:
    //- Collective
    Neighbours(
        const Mesh& mesh, const CellFaces& cellFaces,
        const Communicator& ranks);

    const Mesh& mesh() const { return mesh_; }

    const CellFaces& cellFaces() const { return cellFaces_; }

    CellId idOf(Index cell) const { return {rank_, cell}; }

    //- Nothing at the boundary
    std::optional<Cell> across(Index cell, Index face) const;
};

} // namespace mri

#endif
