// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_quadrature_H
#define mri_quadrature_H

#include "Mesh.H"
#include "eigenTypes.H"

namespace mri
{

//- Of the polynomials in three variables up to a degree
constexpr Index nMonomials(int degree)
{
    return (degree + 1) * (degree + 2) * (degree + 3) / 6;
}

constexpr int maxDegree = 2;

//- A row for each function: its value, and its three derivatives
using Jets = Eigen::Matrix<
    double, Eigen::Dynamic, 4, Eigen::ColMajor, nMonomials(2 * maxDegree), 4>;

//- In the order of their degrees, up to 2 maxDegree
Jets monomials(const Eigen::Vector3d& x, int degree);

struct FacePoint
{
    Vec3 position;

    //- Points out of the owner
    Vec3 area;
};

//- Exact to twice the degree on each triangle of the fan about the face's
//  centre. Both sides of a coupling get the same points.
std::vector<FacePoint> faceRule(const Mesh& mesh, Index face, int degree);

struct CellPoint
{
    Vec3 position;

    //- Share of the cell's volume
    double weight = 0;
};

//- (degree + 1)^3 points with positive weights, exact to twice the degree on
//  any polyhedron. On a box they are Gauss's.
std::vector<CellPoint>
cellRule(const Mesh& mesh, const CellFaces& cellFaces, Index cell, int degree);

} // namespace mri

#endif
