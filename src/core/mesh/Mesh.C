// SPDX-License-Identifier: GPL-3.0-or-later

#include "Mesh.H"

#include "Error.H"

#include <numeric>

namespace mri
{

std::vector<Vec3> Mesh::corners(Index /*face*/) const
{
    throw Error("scheme dG and echo points need a mesh that gives the corners "
                "of its faces");
}

CellFaces::CellFaces(const Mesh& mesh) : start_(mesh.nCells() + 1)
{
    const auto forEachSide = [&mesh](const auto& visit)
    {
        for (Index face = 0; face < mesh.nFaces(); ++face)
        {
            const Mesh::Face sides = mesh.face(face);
            visit(sides.owner, face);
            if (sides.neighbour >= 0)
            {
                visit(sides.neighbour, face);
            }
        }
    };
    forEachSide([this](Index cell, Index) { ++start_[cell + 1]; });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());

    faces_.resize(start_.back());
    std::vector<Index> next(start_);
    forEachSide([&](Index cell, Index face) { faces_[next[cell]++] = face; });
}

} // namespace mri
