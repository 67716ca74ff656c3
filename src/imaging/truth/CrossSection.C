// SPDX-License-Identifier: GPL-3.0-or-later

#include "CrossSection.H"

#include <set>

namespace mri
{

CrossSection::CrossSection(
    const Mesh& mesh, const CellNeighbours& neighbours, const Lumen& lumen,
    const Vec3& normal)
    : cells(lumen.cells), position(lumen.position)
{
    const std::set<Index> isCut(cells.begin(), cells.end());
    const auto liesBefore = [&](const Vec3& place)
    { return dot(place, normal) <= lumen.position; };
    for (const Index cell : cells)
    {
        const bool isBefore = liesBefore(mesh.centre(cell));
        for (const Index n : neighbours.faces[cell])
        {
            const Mesh::Face face = mesh.face(n);
            const Index other = neighbours.across(cell, n);
            const bool crosses =
                other != Mesh::closed
                && isBefore
                       != liesBefore(
                           other >= 0 ? mesh.centre(other) : face.centre);

            // A face between two cut cells is taken from the first of them
            if (crosses && (isBefore || isCut.count(other) == 0))
            {
                faces.push_back(
                    {n, isBefore == (face.owner == cell) ? 1.0 : -1.0,
                     isBefore ? std::array{cell, other}
                              : std::array{other, cell}});
            }
        }
    }
}

} // namespace mri
