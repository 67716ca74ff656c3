// SPDX-License-Identifier: GPL-3.0-or-later

#include "QuadratureMesh.H"

#include "Error.H"
#include "quadrature.H"

namespace mri
{

QuadratureMesh::QuadratureMesh(const Mesh& cells, int degree)
    : cells_(cells), degree_(degree)
{
    constexpr Index maxPoints = 500'000'000;
    if (cells.nCells() > maxPoints / pointsPerCell())
    {
        throw Error(
            "scheme dG of degree ", degree, " allows ",
            maxPoints / pointsPerCell(), " cells on a rank; use more ranks");
    }
    positions_.resize(pointOf(0, pointsPerCell()));
    volumes_.resize(positions_.size());

    const CellFaces cellFaces(cells);
    for (Index cell = 0; cell < cells.nCells(); ++cell)
    {
        positions_[cell] = cells.centre(cell);
        Index n = 1;
        for (const CellPoint& point : cellRule(cells, cellFaces, cell, degree))
        {
            positions_[pointOf(cell, n)] = point.position;
            volumes_[pointOf(cell, n++)] = point.weight * cells.volume(cell);
        }
    }
}

} // namespace mri
