// SPDX-License-Identifier: GPL-3.0-or-later

#include "quadrature.H"

#include "Error.H"
#include "cellShape.H"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace mri
{
namespace
{

//- Gauss's degree + 1 nodes from -1/2 to 1/2, each with its weight
std::vector<std::pair<double, double>> gaussRule(int degree)
{
    const double x = std::sqrt(degree == 1 ? 1.0 / 12 : 0.15);
    if (degree == 1)
    {
        return {{-x, 0.5}, {x, 0.5}};
    }
    return {{-x, 5.0 / 18}, {0, 8.0 / 18}, {x, 5.0 / 18}};
}

//- The cell's mean of each monomial of toLocal (r - centre). By Gauss's
//  theorem, since div(x p) = (3 + n) p where p is homogeneous of degree n.
Eigen::VectorXd meanMonomials(
    const Mesh& mesh, const CellFaces& cellFaces, Index cell,
    const Eigen::Matrix3d& toLocal, int degree)
{
    const Vec3 centre = mesh.centre(cell);
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(nMonomials(2 * degree));
    for (const Index face : cellFaces[cell])
    {
        const double outwards = mesh.face(face).owner == cell ? 1 : -1;
        for (const auto& [position, area] : faceRule(mesh, face, degree))
        {
            const Vec3 offset = position - centre;
            sums += outwards * dot(offset, area)
                    * monomials(toLocal * toEigen(offset), 2 * degree).col(0);
        }
    }
    for (int n = 0; n <= 2 * degree; ++n)
    {
        sums.segment(nMonomials(n - 1), nMonomials(n) - nMonomials(n - 1)) /=
            3 + n;
    }
    return sums / sums[0];
}

//- Move points and weights, each time as little as Newton's method allows,
//  until they give these means. A column is the logarithm of a weight and a
//  position. Returns whether it succeeded.
bool fitRule(Eigen::Matrix4Xd& rule, const Eigen::VectorXd& means, int degree)
{
    constexpr double longestMove = 0.4;
    Eigen::MatrixXd jacobian(means.size(), rule.size());
    for (int iteration = 0; iteration < 200; ++iteration)
    {
        Eigen::VectorXd residual = means;
        for (Index i = 0; i < rule.cols(); ++i)
        {
            jacobian.middleCols<4>(4 * i) =
                std::exp(rule(0, i))
                * monomials(rule.col(i).tail<3>(), 2 * degree);
            residual -= jacobian.col(4 * i);
        }
        if (residual.norm() < 1e-12 * means.norm())
        {
            return true;
        }
        const Eigen::MatrixXd normal = jacobian * jacobian.transpose();
        const Eigen::VectorXd move =
            jacobian.transpose() * normal.llt().solve(residual);
        rule += longestMove / std::max(move.cwiseAbs().maxCoeff(), longestMove)
                * Eigen::Matrix4Xd::Map(move.data(), 4, rule.cols());
    }
    return false;
}

} // namespace

Jets monomials(const Eigen::Vector3d& x, int degree)
{
    // Row n + 1 holds the nth powers, so that row n serves their derivatives
    Eigen::Matrix<double, 2 * maxDegree + 2, 3> powers;
    powers.topRows<2>().setOnes();
    for (int n = 1; n <= degree; ++n)
    {
        powers.row(n + 1) = powers.row(n).cwiseProduct(x.transpose());
    }

    Jets jets(nMonomials(degree), 4);
    Index row = 0;
    for (int total = 0; total <= degree; ++total)
    {
        for (int a = total; a >= 0; --a)
        {
            for (int b = total - a; b >= 0; --b)
            {
                const int c = total - a - b;
                const double px = powers(a + 1, 0);
                const double py = powers(b + 1, 1);
                const double pz = powers(c + 1, 2);
                jets.row(row++) << px * py * pz, a * powers(a, 0) * py * pz,
                    px * b * powers(b, 1) * pz, px * py * c * powers(c, 2);
            }
        }
    }
    return jets;
}

std::vector<FacePoint> faceRule(const Mesh& mesh, Index face, int degree)
{
    const auto gauss = gaussRule(degree);
    const Vec3 centre = mesh.face(face).centre;
    const std::vector<Vec3> corners = mesh.corners(face);

    std::vector<FacePoint> points;
    points.reserve(corners.size() * gauss.size() * gauss.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
    {
        const Vec3 a = corners[i] - centre;
        const Vec3 b = corners[(i + 1) % corners.size()] - centre;
        for (const auto& [s, radialWeight] : gauss)
        {
            for (const auto& [t, weight] : gauss)
            {
                points.push_back(
                    {centre + (0.5 + s) * ((0.5 - t) * a + (0.5 + t) * b),
                     (0.5 + s) * radialWeight * weight * cross(a, b)});
            }
        }
    }
    return points;
}

std::vector<CellPoint>
cellRule(const Mesh& mesh, const CellFaces& cellFaces, Index cell, int degree)
{
    // In local coordinates the cell has unit variance along each axis
    const double side = std::sqrt(12.0);
    const auto edges = equivalentEdges(mesh, cellFaces, cell);
    Eigen::Matrix3d fromLocal;
    fromLocal << toEigen(edges[0]), toEigen(edges[1]), toEigen(edges[2]);
    fromLocal /= side;

    const auto gauss = gaussRule(degree);
    const Index n = sizeOf(gauss);
    Eigen::Matrix4Xd rule(4, n * n * n);
    for (Index i = 0; i < rule.cols(); ++i)
    {
        const auto& [x, wx] = gauss[i % n];
        const auto& [y, wy] = gauss[i / n % n];
        const auto& [z, wz] = gauss[i / n / n];
        rule.col(i) << std::log(wx * wy * wz), side * x, side * y, side * z;
    }

    const Vec3 centre = mesh.centre(cell);
    if (cellFaces[cell].size() > 0
        && !fitRule(
            rule,
            meanMonomials(mesh, cellFaces, cell, fromLocal.inverse(), degree),
            degree))
    {
        throw Error(
            "scheme dG finds no quadrature for the cell at (", centre.x, ' ',
            centre.y, ' ', centre.z,
            ") m on the scan's axes, which is badly twisted. See checkMesh, "
            "or use scheme linearUpwind");
    }

    std::vector<CellPoint> points;
    points.reserve(rule.cols());
    for (Index i = 0; i < rule.cols(); ++i)
    {
        points.push_back(
            {centre + toVec3(fromLocal * rule.col(i).tail<3>()),
             std::exp(rule(0, i))});
    }
    return points;
}

} // namespace mri
