// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellNeighbours_H
#define mri_CellNeighbours_H

#include "lumens.H"

namespace mri
{

//- The cells across each cell's faces, interfaces included but not cyclics
class CellNeighbours
{
    const Mesh& mesh_;
    const std::map<Index, Index> acrossInterfaces_;

public:
    const CellFaces faces;

    explicit CellNeighbours(const Mesh& mesh)
        : mesh_(mesh),
          acrossInterfaces_(cellsAcrossInterfaces(mesh)),
          faces(mesh)
    {
    }

    //- Negative at the boundary
    Index across(Index cell, Index face) const
    {
        const Mesh::Face sides = mesh_.face(face);
        const auto found = acrossInterfaces_.find(face);
        return found != acrossInterfaces_.end() ? found->second
               : sides.owner == cell            ? sides.neighbour
                                                : sides.owner;
    }

    //- Add the cells that can be reached from those of a list, the nearest
    //  first. `enters(cell, face, other)` says whether to go on into the other,
    //  and must say so only once for each.
    template<class Test>
    void spread(std::vector<Index>& cells, const Test& enters) const
    {
        for (std::size_t n = 0; n < cells.size(); ++n)
        {
            const Index cell = cells[n];
            for (const Index face : faces[cell])
            {
                const Index other = across(cell, face);
                if (other >= 0 && enters(cell, face, other))
                {
                    cells.push_back(other);
                }
            }
        }
    }
};

} // namespace mri

#endif
