// SPDX-License-Identifier: GPL-3.0-or-later

// The solver of the particles' projection.

#include "Multigrid.H"

#include <gtest/gtest.h>

namespace
{

using mri::Multigrid;

//- Two ducts that touch along a wall of no thickness, and are open at one end
TEST(Multigrid, KeepsLumensApartThatShareItsCoarseCells)
{
    constexpr int wall = 5;
    constexpr int across = 10;
    constexpr int length = 300;
    const auto rowOf = [](const Multigrid::Cell& cell)
    { return cell[0] + across * (cell[1] + across * cell[2]); };

    std::vector<Multigrid::Cell> cells;
    std::vector<Eigen::Triplet<double>> entries;
    Multigrid::Vector source(across * across * length);
    for (int row = 0; row < source.size(); ++row)
    {
        const Multigrid::Cell cell{
            row % across, row / across % across, row / across / across};
        cells.push_back(cell);
        source[row] = cell[0] < wall ? 1 + std::sin(row) : 0;
        entries.emplace_back(row, row, cell[2] == 0 ? 1 : 0);
        for (int axis = 0; axis < 3; ++axis)
        {
            Multigrid::Cell below = cell;
            if (--below[axis] >= 0 && (axis != 0 || cell[0] != wall))
            {
                const int other = rowOf(below);
                entries.insert(
                    entries.end(), {{row, row, 1},
                                    {other, other, 1},
                                    {row, other, -1},
                                    {other, row, -1}});
            }
        }
    }
    Multigrid::Matrix matrix(source.size(), source.size());
    matrix.setFromTriplets(entries.begin(), entries.end());

    const Multigrid multigrid(matrix, cells);
    const Multigrid::Vector& guess = multigrid.cycle(source);
    EXPECT_GT(guess[rowOf({wall - 1, 3, length - 1})], 0);
    EXPECT_EQ(guess[rowOf({wall, 3, length - 1})], 0);
    EXPECT_LT(
        (matrix * multigrid.solve(source, 1e-6) - source).norm(),
        1e-6 * source.norm());
}

} // namespace
