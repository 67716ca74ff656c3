// SPDX-License-Identifier: GPL-3.0-or-later

#include "Multigrid.H"

#include <Eigen/IterativeLinearSolvers>

namespace mri
{
namespace
{

//- So few rows are solved exactly
constexpr Index fewRows = 2000;

//- A constant over eight cells is too stiff, so its correction is stretched.
//  Any factor below 2 keeps the cycle positive definite.
constexpr double overcorrection = 1.5;

//- The cycle, as Eigen's solvers want a preconditioner
struct Preconditioner : Eigen::IdentityPreconditioner
{
    const Multigrid* multigrid = nullptr;

    const Multigrid::Vector& solve(const Multigrid::Vector& source) const
    {
        return multigrid->cycle(source);
    }
};

//- Returns each row's parent. Rows share one only if they are connected within
//  their cube, so that lumens which nearly touch stay apart.
std::vector<Index> joinCells(
    const Multigrid::Matrix& matrix, const std::vector<Multigrid::Cell>& cells,
    std::vector<Multigrid::Cell>& parents)
{
    const auto cubeOf = [&](Index row) -> Multigrid::Cell {
        return {cells[row][0] / 2, cells[row][1] / 2, cells[row][2] / 2};
    };
    std::vector<Index> parentOf(cells.size(), -1);
    std::vector<Index> front;
    for (Index first = 0; first < sizeOf(cells); ++first)
    {
        if (parentOf[first] < 0)
        {
            parentOf[first] = sizeOf(parents);
            parents.push_back(cubeOf(first));
            front.push_back(first);
        }
        while (!front.empty())
        {
            Multigrid::Matrix::InnerIterator entry(matrix, front.back());
            for (front.pop_back(); entry; ++entry)
            {
                const Index other = entry.index();
                if (parentOf[other] < 0 && cubeOf(other) == parents.back())
                {
                    parentOf[other] = parentOf[first];
                    front.push_back(other);
                }
            }
        }
    }
    return parentOf;
}

} // namespace

Multigrid::Multigrid(const Matrix& matrix, std::vector<Cell> cells)
    : matrix_(matrix)
{
    Matrix fine = matrix;
    while (fine.rows() > fewRows && fine.nonZeros() > fine.rows())
    {
        Level& level = levels_.emplace_back();
        level.lower = fine.triangularView<Eigen::Lower>();
        level.upper = fine.triangularView<Eigen::StrictlyUpper>();
        level.upperWithDiagonal = fine.triangularView<Eigen::Upper>();

        std::vector<Cell> parents;
        level.parent = joinCells(fine, cells, parents);
        level.nParents = sizeOf(parents);
        Matrix spread(fine.rows(), level.nParents);
        spread.reserve(Eigen::VectorXi::Ones(fine.rows()));
        for (Index row = 0; row < fine.rows(); ++row)
        {
            spread.insert(row, level.parent[row]) = 1;
        }
        fine = Matrix(spread.transpose()) * Matrix(fine * spread);
        cells = std::move(parents);
    }
    coarsest_.compute(fine);
}

const Multigrid::Vector&
Multigrid::cycle(const Vector& source, std::size_t number) const
{
    if (number == levels_.size())
    {
        return coarsestSolution_ = coarsest_.solve(source);
    }

    // A sweep of Gauss and Seidel on the way down, and its mirror image on the
    // way up
    const Level& level = levels_[number];
    Vector& solution = level.solution;
    solution = level.lower.triangularView<Eigen::Lower>().solve(source);
    level.work.noalias() = level.upper * solution;
    level.coarseSource.setZero(level.nParents);
    for (Index row = 0; row < solution.size(); ++row)
    {
        level.coarseSource[level.parent[row]] -= level.work[row];
    }
    const Vector& correction = cycle(level.coarseSource, number + 1);
    for (Index row = 0; row < solution.size(); ++row)
    {
        solution[row] += overcorrection * correction[level.parent[row]];
    }
    level.work = source;
    level.work.noalias() -= level.upper.transpose() * solution;
    return solution =
               level.upperWithDiagonal.triangularView<Eigen::Upper>().solve(
                   level.work);
}

Multigrid::Vector Multigrid::solve(const Vector& source, double tolerance) const
{
    constexpr Index mostIterations = 200;
    Eigen::ConjugateGradient<
        Matrix, Eigen::Lower | Eigen::Upper, Preconditioner>
        solver(matrix_);
    solver.preconditioner().multigrid = this;
    return solver.setTolerance(tolerance)
        .setMaxIterations(mostIterations)
        .solve(source);
}

} // namespace mri
