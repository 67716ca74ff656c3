// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_eigenTypes_H
#define mri_eigenTypes_H

#include "Vec3.H"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>

namespace mri
{

inline Eigen::Vector3d toEigen(const Vec3& a)
{
    return {a.x, a.y, a.z};
}

inline Eigen::Matrix3d toEigen(const Tensor3& a)
{
    Eigen::Matrix3d matrix;
    matrix << toEigen(a.x), toEigen(a.y), toEigen(a.z);
    return matrix.transpose();
}

inline Vec3 toVec3(const Eigen::Vector3d& a)
{
    return {a.x(), a.y(), a.z()};
}

inline Tensor3 toTensor3(const Eigen::Matrix3d& a)
{
    return {toVec3(a.row(0)), toVec3(a.row(1)), toVec3(a.row(2))};
}

//- The symmetric map that takes a unit cube to a box with this spread
inline Eigen::Matrix3d stretchOf(const Tensor3& spread)
{
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(
        12 * toEigen(spread));

    // A warped sliver may have a moment that is not positive
    const Eigen::Vector3d squares = solver.eigenvalues().cwiseMax(
        1e-12 * solver.eigenvalues().cwiseAbs().maxCoeff());
    return solver.eigenvectors() * squares.cwiseSqrt().asDiagonal()
           * solver.eigenvectors().transpose();
}

//- Of a symmetric matrix, on the directions in which it is above a share of its
//  largest, and above `least`; zero on the others
inline Eigen::Matrix3d
inverseWhereLarge(const Eigen::Matrix3d& matrix, double share, double least = 0)
{
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(matrix);
    const double smallest = share * solver.eigenvalues().maxCoeff();
    const Eigen::Vector3d inverses = solver.eigenvalues().unaryExpr(
        [&](double value)
        { return value > smallest && value > least ? 1 / value : 0; });
    return solver.eigenvectors() * inverses.asDiagonal()
           * solver.eigenvectors().transpose();
}

} // namespace mri

#endif
