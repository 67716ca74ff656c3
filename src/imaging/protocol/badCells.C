// SPDX-License-Identifier: GPL-3.0-or-later

#include "badCells.H"

#include "CellNeighbours.H"

#include <algorithm>

namespace mri
{
namespace
{

//- A fault is of at most so many cells, and a hundredth of the mesh
Index mostBadCells(const Mesh& mesh)
{
    return std::min(mesh.nCells() / 100, 12);
}

} // namespace

std::vector<Index> strayCells(const Mesh& mesh)
{
    const CellNeighbours neighbours(mesh);
    std::vector<bool> isCoupled(mesh.nCells());
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        isCoupled[mesh.face(coupling.face).owner] = true;
    }

    std::vector<Index> stray;
    std::vector<bool> isSeen(mesh.nCells());
    const auto sees = [&](Index /*cell*/, Index /*face*/, Index other)
    {
        const bool isNew = !isSeen[other];
        isSeen[other] = true;
        return isNew;
    };
    for (Index first = 0; first < mesh.nCells(); ++first)
    {
        if (isSeen[first])
        {
            continue;
        }
        isSeen[first] = true;
        std::vector<Index> piece{first};
        neighbours.spread(piece, sees);
        const bool isAlone = std::none_of(
            piece.begin(), piece.end(),
            [&](Index cell) { return isCoupled[cell]; });
        if (isAlone
            && sizeOf(piece)
                   <= std::max(mostBadCells(mesh), mesh.nCells() / 1000))
        {
            stray.insert(stray.end(), piece.begin(), piece.end());
        }
    }
    return stray;
}

std::vector<Index> spikes(const Mesh& mesh, const std::vector<double>& speeds)
{
    double volume = 0;
    double mean = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        volume += mesh.volume(cell);
        mean += mesh.volume(cell) * speeds[cell];
    }
    mean /= volume;

    // Even a jet that is one cell wide keeps most of its speed for many cells
    // along its way
    constexpr double nearlyAsFast = 0.6;
    const CellNeighbours neighbours(mesh);
    const Index most = mostBadCells(mesh);
    std::vector<Index> found;
    for (Index first = 0; first < mesh.nCells(); ++first)
    {
        if (speeds[first] <= 2 * mean)
        {
            continue;
        }
        std::vector<Index> fast{first};
        neighbours.spread(
            fast,
            [&](Index /*cell*/, Index /*face*/, Index other)
            {
                return sizeOf(fast) <= most
                       && speeds[other] > nearlyAsFast * speeds[first]
                       && std::find(fast.begin(), fast.end(), other)
                              == fast.end();
            });
        if (sizeOf(fast) <= most)
        {
            found.push_back(first);
        }
    }
    return found;
}

} // namespace mri
