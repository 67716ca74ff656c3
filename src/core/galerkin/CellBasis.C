// SPDX-License-Identifier: GPL-3.0-or-later

#include "CellBasis.H"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace mri
{

CellBasis::CellBasis(const QuadratureMesh& points, Index cell)
    : degree_(points.degree()),
      centre_(toEigen(points.centre(cell))),
      shrink_(stretchOf(points.cells().spread(cell)).inverse()),
      coefficients_(
          Eigen::MatrixXd::Identity(nMonomials(degree_), nMonomials(degree_)))
{
    Eigen::MatrixXd mass = 0 * coefficients_;
    for (Index n = 0; n < points.pointsPerCell(); ++n)
    {
        const Index point = points.pointOf(cell, n);
        const Eigen::VectorXd values = at(points.centre(point)).col(0);
        mass += points.volume(point) / points.cells().volume(cell) * values
                * values.transpose();
    }
    mass.llt().matrixL().solveInPlace(coefficients_);
}

CellBasis::CellBasis(
    int degree, const Communicator::Message& message, const Vec3& shift)
    : degree_(degree),
      centre_(Eigen::Vector3d::Map(message.data()) - toEigen(shift)),
      shrink_(Eigen::Matrix3d::Map(message.data() + 3)),
      coefficients_(Eigen::MatrixXd::Map(
          message.data() + 12, nMonomials(degree), nMonomials(degree)))
{
}

Communicator::Message CellBasis::toMessage() const
{
    Communicator::Message message;
    const auto append = [&](const auto& part)
    { message.insert(message.end(), part.data(), part.data() + part.size()); };
    append(centre_);
    append(shrink_);
    append(coefficients_);
    return message;
}

Jets CellBasis::at(const Vec3& position) const
{
    Jets jets = coefficients_.lazyProduct(
        monomials(shrink_ * (toEigen(position) - centre_), degree_));
    jets.rightCols<3>() = jets.rightCols<3>().lazyProduct(shrink_).eval();
    return jets;
}

} // namespace mri
