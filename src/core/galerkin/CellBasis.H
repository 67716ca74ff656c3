// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellBasis_H
#define mri_CellBasis_H

#include "Communicator.H"
#include "QuadratureMesh.H"
#include "quadrature.H"

namespace mri
{

//- The polynomials of one cell, orthonormal in the mean over its quadrature
//  points. They rise in degree, and the first is 1.
class CellBasis
{
    int degree_;
    Eigen::Vector3d centre_;

    //- Takes the cell to one of unit size
    Eigen::Matrix3d shrink_;

    //- A row for each function, on the monomials of shrink (r - centre)
    Eigen::MatrixXd coefficients_;

public:
    CellBasis(const QuadratureMesh& points, Index cell);

    //- That of another rank, or across a cyclic, moved back by `shift`
    CellBasis(
        int degree, const Communicator::Message& message, const Vec3& shift);

    Communicator::Message toMessage() const;

    Jets at(const Vec3& position) const;

    Vec3 centre() const { return toVec3(centre_); }

    //- diag(1/hx^2, 1/hy^2, 1/hz^2) for a box
    Eigen::Matrix3d inverseSizeSquared() const { return shrink_ * shrink_; }
};

} // namespace mri

#endif
