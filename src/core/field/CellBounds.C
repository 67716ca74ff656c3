// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellBounds.H"

namespace mri
{

const StillTissue* tissueOf(const Domain& domain)
{
    return dynamic_cast<const StillTissue*>(&domain.mesh.originalMesh());
}

std::vector<Index> tissueNumbers(const Domain& domain)
{
    std::vector<Index> numbers(domain.mesh.nCells(), -1);
    const StillTissue* tissue = tissueOf(domain);
    for (Index cell = 0; tissue && cell < tissue->nCells(); ++cell)
    {
        numbers[domain.mesh.renumbered()[cell]] = tissue->inBox(cell);
    }
    return numbers;
}

std::vector<Bounds> cellBounds(const Domain& domain, const Tensor3& axes)
{
    const Mesh& mesh = domain.mesh;
    std::vector<Bounds> bounds(mesh.nCells());
    for (Index n = 0; n < mesh.nFaces(); ++n)
    {
        const Mesh::Face face = mesh.face(n);
        for (const Vec3& vertex : mesh.corners(n))
        {
            bounds[face.owner].include(axes * vertex);
            bounds[face.neighbour < 0 ? face.owner : face.neighbour].include(
                axes * vertex);
        }
    }

    const std::vector<Index> inBox = tissueNumbers(domain);
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        if (inBox[cell] >= 0)
        {
            const Vec3 half =
                0.5
                * (Tensor3{cmptMag(axes.x), cmptMag(axes.y), cmptMag(axes.z)}
                   * tissueOf(domain)->boxCellSize());
            bounds[cell].include(axes * mesh.centre(cell) - half);
            bounds[cell].include(axes * mesh.centre(cell) + half);
        }
    }
    return bounds;
}

} // namespace mri
