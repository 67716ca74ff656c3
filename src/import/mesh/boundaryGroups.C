// SPDX-License-Identifier: GPL-3.0-or-later

#include "boundaryGroups.H"

#include "Error.H"

#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>

#include <array>
#include <map>
#include <set>

namespace mri
{
namespace
{

//- The faces at each edge of some faces
using EdgeFaces = std::map<std::pair<Index, Index>, std::vector<Index>>;

template<class Visitor>
void forEachEdge(const FaceMesh& mesh, Index face, const Visitor& visit)
{
    const std::vector<Index> corners = mesh.cornersOfFace(face);
    for (std::size_t n = 0; n < corners.size(); ++n)
    {
        visit(std::pair<Index, Index>(
            std::minmax(corners[n], corners[(n + 1) % corners.size()])));
    }
}

void addSmoothPieces(
    const FaceMesh& mesh, const std::vector<Index>& faces,
    const std::vector<Vec3>& places, double featureAngle,
    std::vector<BoundaryGroup>& groups)
{
    EdgeFaces edges;
    std::map<Index, Vec3> normalsLeft;
    for (const Index face : faces)
    {
        const Vec3 area = mesh.shapeOf(face, places).area;
        normalsLeft[face] = (1 / (mag(area) + 1e-300)) * area;
        forEachEdge(
            mesh, face,
            [&](const std::pair<Index, Index>& edge)
            { edges[edge].push_back(face); });
    }
    while (!normalsLeft.empty())
    {
        std::vector<std::pair<Index, Vec3>> piece{*normalsLeft.begin()};
        normalsLeft.erase(normalsLeft.begin());
        BoundaryGroup& group = groups.emplace_back();
        for (std::size_t n = 0; n < piece.size(); ++n)
        {
            group.faces.push_back(piece[n].first);
            forEachEdge(
                mesh, piece[n].first,
                [&](const std::pair<Index, Index>& edge)
                {
                    for (const Index other : edges[edge])
                    {
                        const auto found = normalsLeft.find(other);
                        if (found != normalsLeft.end()
                            && dot(found->second, piece[n].second)
                                   > std::cos(featureAngle))
                        {
                            piece.emplace_back(*found);
                            normalsLeft.erase(found);
                        }
                    }
                });
        }
    }
}

} // namespace

std::vector<Index> surfaceCellsOn(const FaceMesh& mesh, const ResultStep& step)
{
    // A surface has points of its own, so it is matched by their places
    const std::vector<Vec3> ofResult = step.points();
    const vtkNew<vtkPoints> onBoundary;
    onBoundary->SetDataTypeToDouble();
    std::map<Index, Index> numbers;
    std::map<std::set<Index>, Index> faceWithCorners;
    for (Index face = mesh.nInternalFaces; face < sizeOf(mesh.faces); ++face)
    {
        std::set<Index> corners;
        for (const Index corner : mesh.faces[face].side == FaceMesh::lid
                                      ? std::vector<Index>()
                                      : mesh.cornersOfFace(face))
        {
            if (mesh.points[corner].isAtBack)
            {
                continue;
            }
            const auto [entry, isNew] =
                numbers.emplace(corner, sizeOf(numbers));
            if (isNew)
            {
                const Vec3& r = ofResult[mesh.points[corner].source];
                onBoundary->InsertNextPoint(r.x, r.y, r.z);
            }
            corners.insert(entry->second);
        }
        faceWithCorners[corners] = face - mesh.nInternalFaces;
    }
    const vtkNew<vtkPolyData> cloud;
    cloud->SetPoints(onBoundary);
    const vtkNew<vtkStaticPointLocator> locator;
    locator->SetDataSet(cloud);
    locator->BuildLocator();
    const double tolerance = 1e-5 * cloud->GetLength();

    std::vector<Index> cells(mesh.faces.size() - mesh.nInternalFaces, -1);
    const std::vector<int> dimensions = step.dimensions();
    for (Index cell = step.nCells() - 1; cell >= 0; --cell)
    {
        if (dimensions[cell] != (isZero(mesh.depth) ? 2 : 1))
        {
            continue;
        }
        std::set<Index> corners;
        for (const Index corner : cornersOf(step.cell(cell)))
        {
            const Vec3& r = ofResult[step.firstPointOf(cell) + corner];
            double square = 0;
            corners.insert(
                static_cast<Index>(locator->FindClosestPointWithinRadius(
                    tolerance, std::array{r.x, r.y, r.z}.data(), square)));
        }
        if (const auto found = faceWithCorners.find(corners);
            found != faceWithCorners.end())
        {
            cells[found->second] = cell;
        }
    }
    return cells;
}

std::vector<BoundaryGroup> groupBoundary(
    const FaceMesh& mesh, const ResultStep& step,
    const std::vector<Index>& surfaceCells, double featureAngle)
{
    std::vector<ArrayName> arrays = step.arrays();
    arrays.erase(
        std::remove_if(
            arrays.begin(), arrays.end(),
            [](const ArrayName& array) { return array.isOnPoints; }),
        arrays.end());
    const auto idArray = findArray(
        arrays, "(model)?faceids?|cellentityids|gmshphysical|boundaryids?");
    const std::vector<Vec3> ids =
        idArray ? step.values(*idArray) : std::vector<Vec3>();

    // A surface that is a part of its own has a name, and one among the cells
    // of a volume has at most a number
    std::set<std::string> volumes;
    for (const Index cell : mesh.cells)
    {
        volumes.insert(step.partNameOf(cell));
    }
    std::map<std::string, std::vector<Index>> named;
    for (Index face = mesh.nInternalFaces; face < sizeOf(mesh.faces); ++face)
    {
        const Index cell = surfaceCells[face - mesh.nInternalFaces];
        if (mesh.faces[face].side != FaceMesh::lid)
        {
            named
                [cell < 0 ? ""
                 : volumes.count(step.partNameOf(cell)) == 0
                     ? step.partNameOf(cell)
                 : idArray && isKnown(ids[cell]) ? text("face", ids[cell].x)
                                                 : ""]
                    .push_back(face);
        }
    }
    std::vector<BoundaryGroup> groups;
    for (const auto& [name, faces] : named)
    {
        // A single name for the whole boundary tells nothing
        if (name.empty() || named.size() == 1)
        {
            addSmoothPieces(
                mesh, faces, mesh.placesFrom(step.points()), featureAngle,
                groups);
        }
        else
        {
            groups.push_back({name, faces});
        }
    }
    return groups;
}

} // namespace mri
