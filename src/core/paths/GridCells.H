// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_GridCells_H
#define mri_GridCells_H

#include "PathLayout.H"

namespace mri
{

//- The cells of a Cartesian grid that lie in the fluid or near it, on the host.
//  They are found by walks through the mesh, so they know its walls and
//  openings.
class GridCells
{
public:
    using Place = std::array<Index, 3>;

    struct Cell
    {
        Place place{};
        Site site = Site::away;

        //- Whether any neighbour is not in the fluid
        bool isBorder = true;

        //- Its centre, or the place in the fluid that stands for it [m]; and
        //  the mesh's cell there
        Vec3 anchor;
        Index meshCell = 0;

        //- Beyond an opening, the Mz that enters by it [M0]
        double entering = 0;

        bool isBeyondOpening() const { return site >= Site::opening; }
    };

private:
    const PathLayout& layout_;

    //- For each block of the bounding box, where its cells' numbers start, or
    //  -1
    std::vector<Index> blockStart_;
    std::vector<Index> numbers_;

    Index blockOf(const Place& place) const;
    void add(const Cell& cell);
    void sort();

    void fillFluid();
    void addLayer(int layer);

public:
    //- Without its arrays
    GridView view;

    //- The inverse of GridView::toScan, with no part across a flat mesh
    Tensor3 toGrid;

    //- In an order that no decomposition changes
    std::vector<Cell> cells;

    GridCells(const PathLayout& layout, double spacing);

    //- The number of the cell at a place, or -1. Across a flat mesh all places
    //  are one.
    Index find(Place place) const;

    //- Of a cell's centre plus an offset in cells [m]
    Vec3 positionOf(const Place& place, const Vec3& offset = {}) const;

    //- Call visit(place) for the cells that touch one
    template<class Visitor>
    void forEachNeighbour(const Place& place, const Visitor& visit) const
    {
        const auto reach = [this](int axis)
        { return view.isFlat[axis] ? 0 : 1; };
        for (Index k = -reach(2); k <= reach(2); ++k)
        {
            for (Index j = -reach(1); j <= reach(1); ++j)
            {
                for (Index i = -reach(0); i <= reach(0); ++i)
                {
                    visit(Place{place[0] + i, place[1] + j, place[2] + k});
                }
            }
        }
    }
};

} // namespace mri

#endif
