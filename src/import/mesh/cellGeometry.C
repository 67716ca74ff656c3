// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellGeometry.H"

#include "numbersBelow.H"

#include <vtkCellType.h>
#include <vtkPoints.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace mri
{
namespace
{

std::vector<Vec3> placesOf(vtkCell& cell)
{
    std::vector<Vec3> places(cell.GetNumberOfPoints());
    for (Index n = 0; n < sizeOf(places); ++n)
    {
        const double* const r = cell.GetPoints()->GetPoint(n);
        places[n] = {r[0], r[1], r[2]};
    }
    return places;
}

Vec3 meanOf(const std::vector<Vec3>& places)
{
    return (1.0 / sizeOf(places))
           * std::accumulate(places.begin(), places.end(), Vec3{});
}

//- Gauss's rule on the unit cube, which is folded onto the simplices that a
//  cell's coordinates span. It integrates the cell's own shape functions.
std::vector<double> integralsByGauss(vtkCell& cell)
{
    static const std::vector<std::array<double, 2>> twoPoints{
        {0.5 - std::sqrt(1 / 12.0), 0.5}, {0.5 + std::sqrt(1 / 12.0), 0.5}};
    static const std::vector<std::array<double, 2>> threePoints{
        {0.5 - std::sqrt(0.15), 5 / 18.0},
        {0.5, 8 / 18.0},
        {0.5 + std::sqrt(0.15), 5 / 18.0}};
    const auto& rule = cell.IsLinear() ? twoPoints : threePoints;
    const int dimension = cell.GetCellDimension();
    const int nEdges = dimension > 1 ? cell.GetNumberOfEdges() : 0;
    const int nFolded = nEdges == 6 ? 3 : nEdges == 3 || nEdges == 9 ? 2 : 0;
    const std::vector<Vec3> places = placesOf(cell);
    const std::size_t count = places.size();
    std::vector<double> integrals(count);
    std::vector<double> shapes(count);
    std::vector<double> slopes(3 * count);
    for (int node = 0; node < std::pow(sizeOf(rule), dimension); ++node)
    {
        double at[3]{};
        double weight = 1;
        double room = 1;
        for (int axis = 0, digits = node; axis < dimension;
             ++axis, digits /= sizeOf(rule))
        {
            const auto [place, share] = rule[digits % sizeOf(rule)];
            const double width = axis < nFolded ? room : 1;
            at[axis] = width * place;
            weight *= width * share;
            room -= at[axis];
        }
        cell.InterpolateFunctions(at, shapes.data());
        cell.InterpolateDerivs(at, slopes.data());
        std::array<Vec3, 3> tangents{};
        for (std::size_t n = 0; n < dimension * count; ++n)
        {
            tangents[n / count] += slopes[n] * (places[n % count] - places[0]);
        }
        const Vec3 area = cross(tangents[0], tangents[1]);
        weight *= dimension == 1   ? mag(tangents[0])
                  : dimension == 2 ? mag(area)
                                   : std::abs(dot(area, tangents[2]));
        for (std::size_t n = 0; n < count; ++n)
        {
            integrals[n] += weight * shapes[n];
        }
    }
    return integrals;
}

//- As cones from the middle to each side. The value at the middle is the mean
//  of those at the points.
std::vector<double> integralsByCones(vtkCell& cell)
{
    const Vec3 middle = meanOf(placesOf(cell));
    const double ofTip = 1.0 / (cell.GetCellDimension() + 1);
    const std::vector<vtkIdType> points(
        cell.GetPointIds()->begin(), cell.GetPointIds()->end());
    std::vector<double> integrals(points.size());
    for (int number = 0; number < nSidesOf(cell); ++number)
    {
        vtkCell& side = sideOf(cell, number);
        const std::vector<Vec3> places = placesOf(side);
        const std::vector<Index> corners =
            numbersBelow(sizeOf(cornersOf(side)));
        const double size =
            side.GetCellDimension() == 1
                ? mag(cross(places[0] - middle, places[1] - middle))
                : std::abs(dot(
                    PolygonShape(
                        corners.data(), corners.data() + corners.size(), places)
                        .area,
                    meanOf(places) - middle));
        const std::vector<double> weights = meanWeightsOf(side);
        for (Index n = 0; n < sizeOf(weights); ++n)
        {
            integrals.at(
                std::find(points.begin(), points.end(), side.GetPointId(n))
                - points.begin()) += size * (1 - ofTip) * weights[n];
        }
        for (double& integral : integrals)
        {
            integral += size * ofTip / sizeOf(points);
        }
    }
    return integrals;
}

} // namespace

PolygonShape::PolygonShape(
    const Index* first, const Index* last, const std::vector<Vec3>& points)
{
    for (const Index* corner = first; corner != last; ++corner)
    {
        middle += (1 / static_cast<double>(last - first)) * points[*corner];
        area += 0.5
                * cross(
                    points[*corner] - points[*first],
                    points[corner + 1 == last ? *first : corner[1]]
                        - points[*first]);
    }
}

std::vector<Index> cornersOf(vtkCell& cell)
{
    const vtkIdType count =
        cell.GetCellDimension() == 1 ? 2 : cell.GetNumberOfEdges();
    const vtkIdType* const first = cell.GetPointIds()->begin();
    std::vector<Index> corners(
        first, first + std::min(count, cell.GetNumberOfPoints()));
    if (cell.GetCellType() == VTK_PIXEL)
    {
        std::swap(corners[2], corners[3]);
    }
    return corners;
}

int nSidesOf(vtkCell& cell)
{
    return cell.GetCellDimension() == 3 ? cell.GetNumberOfFaces()
                                        : cell.GetNumberOfEdges();
}

vtkCell& sideOf(vtkCell& cell, int number)
{
    return *(
        cell.GetCellDimension() == 3 ? cell.GetFace(number)
                                     : cell.GetEdge(number));
}

std::vector<double> meanWeightsOf(vtkCell& cell)
{
    const int type = cell.GetCellType();
    const bool isSimplex =
        cell.GetNumberOfPoints() <= cell.GetCellDimension() + 1;
    const bool lacksShapes = type == VTK_POLYGON || type == VTK_POLYHEDRON
                             || type == VTK_PENTAGONAL_PRISM
                             || type == VTK_HEXAGONAL_PRISM
                             || type == VTK_QUADRATIC_PYRAMID;
    std::vector<double> weights =
        isSimplex     ? std::vector<double>(cell.GetNumberOfPoints(), 1)
        : lacksShapes ? integralsByCones(cell)
                      : integralsByGauss(cell);
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
    {
        weight = sum > 0 ? weight / sum : 1.0 / sizeOf(weights);
    }
    return weights;
}

} // namespace mri
