// SPDX-License-Identifier: GPL-3.0-or-later

#include "PartOfMesh.H"

#include <algorithm>

namespace mri
{

PartOfMesh::PartOfMesh(const Mesh& whole, const std::vector<bool>& isLeftOut)
    : whole_(whole), couplings_(whole.couplings())
{
    for (Index cell = 0; cell < whole.nCells(); ++cell)
    {
        numbers_.push_back(sizeOf(cells_));
        if (!isLeftOut[cell])
        {
            cells_.push_back(cell);
        }
    }
    for (Index face = 0; face < whole.nFaces(); ++face)
    {
        if (!isLeftOut[whole.face(face).owner])
        {
            faces_.push_back(face);
        }
    }
    for (Coupling& coupling : couplings_)
    {
        coupling.face = static_cast<Index>(
            std::lower_bound(faces_.begin(), faces_.end(), coupling.face)
            - faces_.begin());
    }
}

Mesh::Face PartOfMesh::face(Index face) const
{
    Face own = whole_.face(faces_[face]);
    own.owner = numbers_[own.owner];
    own.neighbour =
        own.neighbour >= 0 ? numbers_[own.neighbour] : own.neighbour;
    return own;
}

} // namespace mri
