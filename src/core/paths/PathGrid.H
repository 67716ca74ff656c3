// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PathGrid_H
#define mri_PathGrid_H

#include "GridCells.H"
#include "Multigrid.H"

namespace mri
{

//- A staggered grid over the fluid, on which a velocity is made free of
//  divergence. A face that a wall cuts passes the flow of its wet part, so the
//  walls are tight where they truly lie.
class PathGrid
{
public:
    //- Through the three lower faces of each cell [cells/s]
    using Fluxes = std::vector<float>;

    //- A face between the fluid and an opening
    struct Opening
    {
        //- Its place in Fluxes, and the sign of a flux that enters
        std::size_t face = 0;
        int sign = 1;
    };

private:
    struct Face
    {
        //- The share of it that lies in the fluid
        float wet = 0;

        //- Where the velocity is taken for that part [m]
        Index box = 0;
        std::array<float, 3> position{};

        //- The cell below it, or -1
        Index below = -1;
    };

    //- Of the host
    int nThreads_;

    std::vector<CellFrame> boxFrames_;
    Tensor3 toGrid_;
    std::vector<Face> faces_;

    //- For each cell: its box; the share of it in the fluid; and its row in
    //  Poisson's equation, or -1 if it is dry or beyond an opening
    std::vector<Index> boxes_;
    std::vector<float> wet_;
    std::vector<Index> rows_;
    Index nRows_ = 0;
    std::optional<Multigrid> poisson_;

    //- Beyond a wall with slip, the density cannot be sharpened with the fluxes
    bool sharpens_;

    GridView view_;
    Buffer<Index> blocks_;
    Buffer<GridMark> marks_;

    //- See BlendGrid
    Buffer<Index> nodesWithCells_;
    Buffer<Index> cellOfNode_;
    Buffer<float> nodes_;

    //- By how much a unit of pressure across a face changes its flux
    double conductanceOf(std::size_t face) const;

    void findFaces(const PathLayout& layout, const GridCells& grid);
    void findVolumes(const PathLayout& layout, const GridCells& grid);
    void assemble(const GridCells& grid);
    void findOpenings(const GridCells& grid, Backend& backend);
    void layOutNodes(const GridCells& grid, Backend& backend);

public:
    //- The share of each cell that particles fill. Beyond a wall with no slip
    //  they do so too, and stand still.
    std::vector<float> density;

    std::vector<Opening> openings;
    Buffer<GridOpening> openingsOnBackend;

    PathGrid(const PathLayout& layout, const GridCells& grid);

    Index nCells() const { return sizeOf(boxes_); }

    const GridView& view() const { return view_; }

    const Tensor3& toGrid() const { return toGrid_; }

    //- Whether any flux can pass a cell's faces
    bool isWet(Index cell) const { return rows_[cell] >= 0; }

    Index boxOf(Index cell) const { return boxes_[cell]; }

    //- Of a result of FitCells on the host
    Fluxes sample(const std::vector<StateNumber>& fit) const;

    //- Remove the divergence. If the mesh moves, each box swells by a share of
    //  its volume at rest in a second. Returns the root mean square of the
    //  change, as a share of that of the fluxes.
    double
    project(Fluxes& fluxes, const std::vector<double>& swelling = {}) const;

    //- Undo the splines' blur to second order, which would let fluid slip along
    //  walls. The divergence stays zero.
    void sharpen(Fluxes& fluxes) const;

    //- Run a blend into the nodes
    void blend(BlendGrid step, Backend& backend) const;
};

} // namespace mri

#endif
