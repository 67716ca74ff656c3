// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Multigrid_H
#define mri_Multigrid_H

#include "Vec3.H"

#include <Eigen/SparseCholesky>

#include <array>
#include <vector>

namespace mri
{

//- Solves Poisson's equation on some cells of a Cartesian grid, by conjugate
//  gradients with a cycle of multigrid that joins up to eight cells into one
class Multigrid
{
public:
    using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
    using Vector = Eigen::VectorXd;
    using Cell = std::array<Index, 3>;

private:
    struct Level
    {
        //- The matrix is lower + upper, and only the first has its diagonal
        Matrix lower;
        Matrix upper;
        Matrix upperWithDiagonal;

        //- Each row's row on the next level, and how many that has
        std::vector<Index> parent;
        Index nParents = 0;

        //- Kept from cycle to cycle, since new pages of memory are slow
        mutable Vector solution;
        mutable Vector work;
        mutable Vector coarseSource;
    };

    Matrix matrix_;
    std::vector<Level> levels_;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> coarsest_;
    mutable Vector coarsestSolution_;

public:
    //- The matrix must be symmetric and positive definite, with a row for each
    //  cell
    Multigrid(const Matrix& matrix, std::vector<Cell> cells);

    //- An approximate solution, from one level down. It holds until the next.
    const Vector& cycle(const Vector& source, std::size_t level = 0) const;

    //- Leaves a residual of this share of the source
    Vector solve(const Vector& source, double tolerance) const;
};

} // namespace mri

#endif
