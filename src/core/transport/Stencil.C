// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "Reconstruction.H"
#include "Stencil.H"

#include <algorithm>
#include <limits>

namespace mri
{
namespace
{

//- The row of a cell that is reached by way of a neighbour
Index rowVia(Halo& halo, const Neighbours::Cell& across, const CellId& id)
{
    return across.cyclic ? halo.rowThrough(across.coupling, id, across.shift)
                         : halo.row(id);
}

void addSides(
    Stencil& stencil, const Neighbours& neighbours, Halo& halo, Index cell)
{
    const Mesh& mesh = neighbours.mesh();
    const CellFaces::Range faces = neighbours.cellFaces()[cell];
    for (const Index face : faces)
    {
        const Mesh::Face sides = mesh.face(face);
        if (sides.neighbour == Mesh::closed)
        {
            continue;
        }
        const auto across = neighbours.across(cell, face);
        stencil.face.push_back(sides.owner == cell ? face : ~face);
        stencil.across.push_back(
            across ? rowVia(halo, *across, across->id) : halo.inflowRow(face));

        // Each face moves at most 1/8 of a difference, or less if there are
        // more than eight, so that damping stays an average. Weights are cut to
        // 12 bits, which leaves no trace of the decomposition's rounding.
        const double weight =
            across ? std::min(across->volume / mesh.volume(cell), 1.0) * 8
                         / std::max({8, faces.size(), across->nFaces})
                   : 0;
        stencil.dampingWeight.push_back(
            static_cast<float>(std::round(4096 * weight) / 4096));
    }
    stencil.sideStart.push_back(sizeOf(stencil.face));
}

void addSecondOrder(
    Stencil& stencil, const Neighbours& neighbours,
    const Reconstruction& reconstruction, Halo& halo, Index cell)
{
    std::vector<Index> columns(
        stencil.across.begin() + stencil.sideStart[cell],
        stencil.across.begin() + stencil.sideStart[cell + 1]);
    const auto addTerm = [&](Index row, double weight)
    {
        // The matrix acts on differences from the cell's own value
        if (row == cell || weight == 0)
        {
            return;
        }
        const auto slot =
            std::find(columns.begin(), columns.end(), row) - columns.begin();
        if (slot == sizeOf(columns))
        {
            columns.push_back(row);
        }
        stencil.termSlot.add(static_cast<std::uint16_t>(slot));
        stencil.termWeight.add(weight);
    };

    for (Index side = stencil.sideStart[cell];
         side < stencil.sideStart[cell + 1]; ++side)
    {
        const Index face = std::max(stencil.face[side], ~stencil.face[side]);
        if (const auto across = neighbours.across(cell, face))
        {
            for (const auto& [id, weight] :
                 reconstruction.fromAcross(*across, face))
            {
                addTerm(rowVia(halo, *across, id), weight);
            }
        }
        stencil.termStart.push_back(sizeOf(stencil.termSlot));
        for (const auto& [id, weight] : reconstruction.fromCell(cell, face))
        {
            addTerm(halo.row(id), -weight);
        }
        stencil.termStart.push_back(sizeOf(stencil.termSlot));
    }
    if (columns.size() > std::numeric_limits<std::uint16_t>::max()
        || stencil.termSlot.size() > std::numeric_limits<Index>::max())
    {
        throw Error("scheme linearUpwind: this rank's part of the mesh is too "
                    "large; use more ranks");
    }
    stencil.pattern.insert(
        stencil.pattern.end(), columns.begin(), columns.end());
    stencil.rowStart.push_back(sizeOf(stencil.pattern));
}

} // namespace

Stencil::Stencil(
    const Mesh& mesh, Scheme scheme, Halo& halo, const Communicator& ranks)
{
    const CellFaces cellFaces(mesh);
    const Neighbours neighbours(mesh, cellFaces, ranks);
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        addSides(*this, neighbours, halo, cell);
    }

    if (extrapolates(scheme))
    {
        const Reconstruction reconstruction(neighbours, ranks);
        rowStart = {0};
        termStart = {0};
        for (Index cell = 0; cell < mesh.nCells(); ++cell)
        {
            addSecondOrder(*this, neighbours, reconstruction, halo, cell);
        }
    }
}

} // namespace mri
