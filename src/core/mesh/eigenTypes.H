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

inline Vec3 toVec3(const Eigen::Vector3d& a)
{
    return {a.x(), a.y(), a.z()};
}

//- The symmetric map that takes a unit cube to a box with this spread
inline Eigen::Matrix3d stretchOf(const Tensor3& spread)
{
    Eigen::Matrix3d matrix;
    matrix << toEigen(spread.x), toEigen(spread.y), toEigen(spread.z);
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(12 * matrix);

    // A warped sliver may have a moment that is not positive
    const Eigen::Vector3d squares = solver.eigenvalues().cwiseMax(
        1e-12 * solver.eigenvalues().cwiseAbs().maxCoeff());
    return solver.eigenvectors() * squares.cwiseSqrt().asDiagonal()
           * solver.eigenvectors().transpose();
}

} // namespace mri

#endif
