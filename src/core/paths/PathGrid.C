// SPDX-License-Identifier: GPL-3.0-or-later

#include "PathGrid.H"

#include "hostFormulas.H"

namespace mri
{

PathGrid::PathGrid(const PathLayout& layout, const GridCells& grid)
    : nThreads_(layout.domain.backend.nHostThreads()),
      boxFrames_(layout.boxes.frames),
      toGrid_(grid.toGrid),
      sharpens_(!layout.slips),
      view_(grid.view)
{
    Backend& backend = layout.domain.backend;
    view_.hasDensity = layout.slips || layout.domain.meshMoves();
    findFaces(layout, grid);
    findVolumes(layout, grid);
    findOpenings(grid, backend);
    layOutNodes(grid, backend);

    // A plug flow has no divergence
    if (layout.domain.sheared() || layout.domain.meshMoves())
    {
        assemble(grid);
    }
}

double PathGrid::conductanceOf(std::size_t face) const
{
    const Vec3 perMetre = std::array{toGrid_.x, toGrid_.y, toGrid_.z}[face % 3];
    return faces_[face].wet * dot(perMetre, perMetre);
}

void PathGrid::assemble(const GridCells& grid)
{
    // The pressure is zero beyond the openings. A closed cavity has none, and
    // needs the small leak for its matrix to be regular.
    constexpr double leak = 1e-10;
    Multigrid::Matrix matrix(nRows_, nRows_);
    matrix.reserve(Eigen::VectorXi::Constant(nRows_, 7));
    for (std::size_t face = 0; face < faces_.size(); ++face)
    {
        const double conductance = conductanceOf(face);
        if (conductance == 0)
        {
            continue;
        }
        const Index above = rows_[face / 3];
        const Index below = rows_[faces_[face].below];
        for (const auto& [row, other] :
             {std::pair{above, below}, {below, above}})
        {
            if (row >= 0)
            {
                matrix.coeffRef(row, row) += (1 + leak) * conductance;
            }
            if (row >= 0 && other >= 0)
            {
                matrix.insert(row, other) = -conductance;
            }
        }
    }
    matrix.makeCompressed();

    std::vector<Multigrid::Cell> places;
    for (Index cell = 0; cell < nCells(); ++cell)
    {
        if (isWet(cell))
        {
            places.push_back(grid.cells[cell].place);
        }
    }
    poisson_.emplace(matrix, std::move(places));
}

void PathGrid::layOutNodes(const GridCells& grid, Backend& backend)
{
    // A place belongs to the block of the centre below it on each axis
    constexpr Index edge = GridView::blockCells;
    const auto& [nx, ny, nz] = view_.nBlocks;
    std::vector<Index> blocks(static_cast<std::size_t>(nx) * ny * nz, -1);
    for (const GridCells::Cell& cell : grid.cells)
    {
        for (Index corner = 0; cell.site != Site::away && corner < 8; ++corner)
        {
            const Index i = (cell.place[0] - corner % 2) / edge;
            const Index j = (cell.place[1] - corner / 2 % 2) / edge;
            const Index k = (cell.place[2] - corner / 4) / edge;
            blocks[i + nx * (j + ny * k)] = 0;
        }
    }

    constexpr Index row = GridView::blockNodes;
    std::vector<Index> withCells;
    std::vector<Index> cells;
    std::vector<float> nodes;
    std::vector<GridMark> marks;
    for (Index block = 0; block < sizeOf(blocks); ++block)
    {
        if (blocks[block] < 0)
        {
            continue;
        }
        blocks[block] = sizeOf(marks) / GridView::nodesInBlock;
        for (Index node = 0; node < GridView::nodesInBlock; ++node)
        {
            const Index cell = grid.find(
                {block % nx * edge + node % row,
                 block / nx % ny * edge + node / row % row,
                 block / nx / ny * edge + node / row / row});
            if (cell >= 0)
            {
                withCells.push_back(sizeOf(marks));
                cells.push_back(cell);
            }
            nodes.insert(nodes.end(), {0, 0, 0, 1});
            marks.push_back(
                cell < 0 ? GridMark{}
                         : GridMark::of(grid.cells[cell].site, boxes_[cell]));
        }
    }
    blocks_ = Buffer<Index>(backend, blocks);
    marks_ = Buffer<GridMark>(backend, marks);
    cellOfNode_ = Buffer<Index>(backend, cells);
    nodesWithCells_ = Buffer<Index>(backend, withCells);
    nodes_ = Buffer<float>(backend, nodes);
    view_.blocks = blocks_.data();
    view_.marks = marks_.data();
    view_.nodes = nodes_.data();
}

PathGrid::Fluxes PathGrid::sample(const std::vector<StateNumber>& fit) const
{
    const std::array perMetre{toGrid_.x, toGrid_.y, toGrid_.z};
    Fluxes fluxes(faces_.size());
#pragma omp parallel for num_threads(nThreads_) schedule(dynamic, 16384)
    for (std::size_t number = 0; number < faces_.size(); ++number)
    {
        const Face& face = faces_[number];
        if (face.wet > 0)
        {
            const auto& [x, y, z] = face.position;
            const Vec3 velocity = onHost::fittedVector<onHost::Scalar>(
                {{fit.data()}, {1}}, face.box,
                {boxFrames_[face.box], {x, y, z}});
            fluxes[number] = static_cast<float>(
                face.wet * dot(perMetre[number % 3], velocity));
        }
    }
    return fluxes;
}

double
PathGrid::project(Fluxes& fluxes, const std::vector<double>& swelling) const
{
    if (!poisson_)
    {
        return 0;
    }

    // Row -1 gathers what lies beyond the openings
    Multigrid::Vector withRest = Multigrid::Vector::Zero(nRows_ + 1);
    double* const gain = withRest.data() + 1;
    double squaredFluxes = 0;
    for (std::size_t face = 0; face < faces_.size(); ++face)
    {
        if (faces_[face].wet > 0)
        {
            gain[rows_[face / 3]] += fluxes[face];
            gain[rows_[faces_[face].below]] -= fluxes[face];
            squaredFluxes += 1.0 * fluxes[face] * fluxes[face];
        }
    }
    for (Index cell = 0; !swelling.empty() && cell < nCells(); ++cell)
    {
        gain[rows_[cell]] -= wet_[cell] * swelling[boxes_[cell]];
    }

    // What is left of the fit's divergence changes the density of particles by
    // a few percent in a second, and their velocity by about 1e-4
    constexpr double tolerance = 4e-3;
    withRest.tail(nRows_) = poisson_->solve(withRest.tail(nRows_), tolerance);
    withRest[0] = 0;
    const double* const pressure = gain;
    double squaredChanges = 0;
    for (std::size_t face = 0; face < faces_.size(); ++face)
    {
        if (faces_[face].wet > 0)
        {
            const double change = conductanceOf(face)
                                  * (pressure[rows_[faces_[face].below]]
                                     - pressure[rows_[face / 3]]);
            fluxes[face] += static_cast<float>(change);
            squaredChanges += change * change;
        }
    }
    return std::sqrt(squaredChanges / (squaredFluxes + 1e-30));
}

void PathGrid::sharpen(Fluxes& fluxes) const
{
    // A face's mean and the splines together have a variance of a quarter of a
    // cell squared on each axis
    constexpr float halfVariance = 0.125F;
    const Fluxes blurred = fluxes;
    for (std::size_t face = 0; sharpens_ && face < faces_.size(); ++face)
    {
        const Index below = faces_[face].below;
        for (std::size_t axis = 0; below >= 0 && axis < 3; ++axis)
        {
            const std::size_t upper = face / 3 * 3 + axis;
            const std::size_t lower =
                3 * static_cast<std::size_t>(below) + axis;
            const float change =
                halfVariance * (blurred[upper] - blurred[lower]);
            fluxes[upper] += change;
            fluxes[lower] -= change;
        }
    }
}

void PathGrid::blend(BlendGrid step, Backend& backend) const
{
    step.node = nodesWithCells_.data();
    step.cell = cellOfNode_.data();
    step.nodes = nodes_.data();
    backend.run(step, sizeOf(cellOfNode_));
}

} // namespace mri
