// SPDX-License-Identifier: GPL-3.0-or-later

#include "Multigrid.H"

#include <Eigen/IterativeLinearSolvers>

#include <map>

namespace mri
{
namespace
{

//- So few rows are solved exactly
constexpr Index fewRows = 2000;

//- A constant over eight cells is too stiff, so its correction is stretched.
//  Any factor below 2 keeps the cycle positive definite.
constexpr double overcorrection = 1.8;

//- The cycle, as Eigen's solvers want a preconditioner
struct Preconditioner : Eigen::IdentityPreconditioner
{
    const Multigrid* multigrid = nullptr;

    Multigrid::Vector solve(const Multigrid::Vector& source) const
    {
        return multigrid->cycle(source);
    }
};

} // namespace

Multigrid::Multigrid(const Matrix& matrix, std::vector<Cell> cells)
    : matrix_(matrix)
{
    Matrix fine = matrix;
    while (fine.rows() > fewRows)
    {
        Level& level = levels_.emplace_back();
        level.lower = fine.triangularView<Eigen::Lower>();
        level.upper = fine.triangularView<Eigen::StrictlyUpper>();
        level.upperWithDiagonal = fine.triangularView<Eigen::Upper>();

        std::map<Cell, Index> numbers;
        std::vector<Cell> parents;
        Matrix spread(fine.rows(), fine.rows());
        spread.reserve(Eigen::VectorXi::Ones(fine.rows()));
        for (const auto& [i, j, k] : cells)
        {
            const auto [entry, isNew] =
                numbers.try_emplace({i / 2, j / 2, k / 2}, sizeOf(parents));
            if (isNew)
            {
                parents.push_back(entry->first);
            }
            spread.insert(sizeOf(level.parent), entry->second) = 1;
            level.parent.push_back(entry->second);
        }
        level.nParents = sizeOf(parents);
        spread.conservativeResize(fine.rows(), level.nParents);
        fine = Matrix(spread.transpose()) * Matrix(fine * spread);
        cells = std::move(parents);
    }
    coarsest_.compute(fine);
}

Multigrid::Vector
Multigrid::cycle(const Vector& source, std::size_t number) const
{
    if (number == levels_.size())
    {
        return coarsest_.solve(source);
    }

    // A sweep of Gauss and Seidel on the way down, and its mirror image on the
    // way up
    const Level& level = levels_[number];
    Vector solution = level.lower.triangularView<Eigen::Lower>().solve(source);
    const Vector excess = level.upper * solution;
    Vector coarse = Vector::Zero(level.nParents);
    for (Index row = 0; row < excess.size(); ++row)
    {
        coarse[level.parent[row]] -= excess[row];
    }
    solution += overcorrection * cycle(coarse, number + 1)(level.parent);
    return level.upperWithDiagonal.triangularView<Eigen::Upper>().solve(
        source - level.upper.transpose() * solution);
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
