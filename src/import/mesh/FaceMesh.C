// SPDX-License-Identifier: GPL-3.0-or-later

#include "FaceMesh.H"

#include "CellBounds.H"
#include "Error.H"
#include "ProgressLog.H"
#include "numbersBelow.H"

namespace mri
{
namespace
{

using Polygon = std::vector<Index>;

//- For each point, the first that has its place
std::vector<Index> firstTwins(const std::vector<Vec3>& places)
{
    std::vector<Index> order = numbersBelow(sizeOf(places));
    const auto key = [&places](Index n)
    { return std::tuple(places[n].x, places[n].y, places[n].z, n); };
    std::sort(
        order.begin(), order.end(),
        [&key](Index a, Index b) { return key(a) < key(b); });
    std::vector<Index> twins(places.size());
    for (std::size_t n = 0; n < order.size(); ++n)
    {
        twins[order[n]] = n > 0 && places[order[n]] == places[order[n - 1]]
                              ? twins[order[n - 1]]
                              : order[n];
    }
    return twins;
}

//- Of a layer of flat cells: about the size of one, across their plane
Vec3 depthOf(const std::vector<Vec3>& places, Index nCells)
{
    Bounds bounds;
    for (const Vec3& place : places)
    {
        bounds.include(place);
    }
    const Vec3 size = bounds.size();
    const double thin = 1e-6 * maxMag(size);
    const Vec3 normal = size.z <= thin   ? Vec3{0, 0, 1}
                        : size.y <= thin ? Vec3{0, 1, 0}
                        : size.x <= thin ? Vec3{1, 0, 0}
                                         : Vec3{};
    if (isZero(normal))
    {
        throw Error("it has only surfaces, which do not lie in a plane of two "
                    "axes. Export the volume of the fluid");
    }
    return std::sqrt(
               dot({size.y * size.z, size.z * size.x, size.x * size.y}, normal)
               / nCells)
           * normal;
}

//- Turn a cell's faces outwards. Returns whether they all pointed inwards.
bool orient(std::vector<Polygon>& faces, const std::vector<Vec3>& places)
{
    std::vector<PolygonShape> shapes;
    shapes.reserve(faces.size());
    Vec3 middle;
    Vec3 sum;
    double surface = 0;
    for (const Polygon& face : faces)
    {
        const PolygonShape& shape =
            shapes.emplace_back(face.data(), face.data() + face.size(), places);
        middle += (1.0 / sizeOf(faces)) * shape.middle;
        sum += shape.area;
        surface += mag(shape.area);
    }
    double volume = 0;
    double unsignedVolume = 0;
    for (const PolygonShape& shape : shapes)
    {
        volume += dot(shape.area, shape.middle - middle);
        unsignedVolume += std::abs(dot(shape.area, shape.middle - middle));
    }

    // Faces that agree with each other are turned as one, which also suits a
    // concave cell. Those of a polyhedron may point either way.
    const bool agree =
        mag(sum) < 1e-9 * surface && std::abs(volume) > 0.7 * unsignedVolume;
    for (std::size_t n = 0; n < faces.size(); ++n)
    {
        if ((agree ? volume : dot(shapes[n].area, shapes[n].middle - middle))
            < 0)
        {
            std::reverse(faces[n].begin(), faces[n].end());
        }
    }
    return agree && volume < 0;
}

//- Numbers the mesh's points as its faces come to need them
class PointNumbers
{
    FaceMesh& mesh_;
    const std::vector<Vec3>& ofResult_;
    const std::vector<Index> twins_;
    std::vector<Index> numbers_ = std::vector<Index>(2 * ofResult_.size(), -1);

public:
    std::vector<Vec3> places;

    PointNumbers(
        FaceMesh& mesh, const std::vector<Vec3>& ofResult, bool joinsPoints)
        : mesh_(mesh),
          ofResult_(ofResult),
          twins_(
              joinsPoints ? firstTwins(ofResult)
                          : numbersBelow(sizeOf(ofResult)))
    {
    }

    Index of(Index source, bool isAtBack = false)
    {
        Index& number = numbers_[2 * twins_[source] + (isAtBack ? 1 : 0)];
        if (number < 0)
        {
            number = sizeOf(places);
            mesh_.points.push_back({source, isAtBack});
            places.push_back(
                ofResult_[source] + (isAtBack ? mesh_.depth : Vec3{}));
        }
        mesh_.hasJoinedPoints =
            mesh_.hasJoinedPoints || mesh_.points[number].source != source;
        return number;
    }
};

//- With the number of each as a side. A collapsed face is left out.
std::pair<std::vector<Polygon>, std::vector<Index>>
facesOf(vtkCell& cell, Index firstPoint, PointNumbers& numbers)
{
    std::vector<Polygon> faces;
    std::vector<Index> sides;
    const auto add = [&](Polygon face, Index side)
    {
        face.erase(std::unique(face.begin(), face.end()), face.end());
        face.resize(
            face.size()
            - (face.size() > 1 && face.front() == face.back() ? 1 : 0));
        if (face.size() >= 3)
        {
            faces.push_back(std::move(face));
            sides.push_back(side);
        }
    };
    const auto numbered = [&](Polygon corners, bool isAtBack)
    {
        for (Index& corner : corners)
        {
            corner = numbers.of(firstPoint + corner, isAtBack);
        }
        return corners;
    };
    const bool isFlat = cell.GetCellDimension() == 2;
    for (Index side = 0; side < nSidesOf(cell); ++side)
    {
        const Polygon corners = cornersOf(sideOf(cell, side));
        Polygon face = numbered(corners, false);
        if (isFlat)
        {
            const Polygon back = numbered(corners, true);
            face.insert(face.end(), back.rbegin(), back.rend());
        }
        add(std::move(face), side);
    }
    if (isFlat)
    {
        const Polygon front = numbered(cornersOf(cell), false);
        add({front.rbegin(), front.rend()}, FaceMesh::lid);
        add(numbered(cornersOf(cell), true), FaceMesh::lid);
    }
    return {std::move(faces), std::move(sides)};
}

} // namespace

FaceMesh::FaceMesh(
    const ResultStep& step, std::vector<Index> ofResult,
    const std::vector<Vec3>& places, bool joinsPoints)
    : cells(std::move(ofResult))
{
    if (step.cell(cells.front()).GetCellDimension() == 2)
    {
        depth = depthOf(places, sizeOf(cells));
    }
    const Phase phase("Making faces");
    PointNumbers numbers(*this, places, joinsPoints);
    for (Index cell = 0; cell < sizeOf(cells); ++cell)
    {
        phase.reach(1.0 * cell / sizeOf(cells));
        auto [polygons, sides] = facesOf(
            step.cell(cells[cell]), step.firstPointOf(cells[cell]), numbers);
        if (polygons.size() < 4)
        {
            throw Error(
                "cell ", cells[cell],
                " has no volume, since its corners coincide");
        }
        nInverted += orient(polygons, numbers.places) && isZero(depth) ? 1 : 0;
        for (std::size_t n = 0; n < polygons.size(); ++n)
        {
            faces.push_back({cell, -1, sides[n]});
            corners.insert(
                corners.end(), polygons[n].begin(), polygons[n].end());
            cornerStart.push_back(sizeOf(corners));
        }
    }
    joinFaces();
}

void FaceMesh::joinFaces()
{
    // Sorted by their sorted corners, the two halves of a face are neighbours
    std::vector<Index> sorted = corners;
    std::vector<std::pair<Index, Index>> halves;
    halves.reserve(faces.size());
    for (Index face = 0; face < sizeOf(faces); ++face)
    {
        std::sort(
            sorted.begin() + cornerStart[face],
            sorted.begin() + cornerStart[face + 1]);
        halves.emplace_back(sorted[cornerStart[face]], face);
    }
    const auto precedes =
        [&](const std::pair<Index, Index>& a, const std::pair<Index, Index>& b)
    {
        return a.first != b.first
                   ? a.first < b.first
                   : std::lexicographical_compare(
                       sorted.begin() + cornerStart[a.second],
                       sorted.begin() + cornerStart[a.second + 1],
                       sorted.begin() + cornerStart[b.second],
                       sorted.begin() + cornerStart[b.second + 1]);
    };
    std::stable_sort(halves.begin(), halves.end(), precedes);

    std::vector<Index> order;
    for (auto first = halves.begin(); first != halves.end();)
    {
        const auto last = std::find_if(
            first, halves.end(),
            [&](const auto& other) { return precedes(*first, other); });
        Face& face = faces[first->second];
        if (last - first > 2)
        {
            throw Error(
                "cell ", cells[face.owner],
                " shares a face with two others. Does the file hold a part "
                "twice?");
        }
        if (last - first == 2)
        {
            face.neighbour = faces[first[1].second].owner;
            ++nInternalFaces;
        }
        order.push_back(first->second);
        first = last;
    }
    const auto key = [this](Index n)
    {
        return std::tuple(
            faces[n].neighbour < 0, faces[n].owner, faces[n].neighbour, n);
    };
    std::sort(
        order.begin(), order.end(),
        [&key](Index a, Index b) { return key(a) < key(b); });
    reorder(order);
}

void FaceMesh::reorder(const std::vector<Index>& order)
{
    std::vector<Face> ordered;
    std::vector<Index> start{0};
    std::vector<Index> all;
    ordered.reserve(order.size());
    for (const Index face : order)
    {
        ordered.push_back(faces[face]);
        all.insert(
            all.end(), corners.begin() + cornerStart[face],
            corners.begin() + cornerStart[face + 1]);
        start.push_back(sizeOf(all));
    }
    faces = std::move(ordered);
    cornerStart = std::move(start);
    corners = std::move(all);
}

std::vector<Vec3> FaceMesh::placesFrom(const std::vector<Vec3>& ofResult) const
{
    std::vector<Vec3> places;
    places.reserve(points.size());
    for (const Point& point : points)
    {
        places.push_back(
            ofResult[point.source] + (point.isAtBack ? depth : Vec3{}));
    }
    return places;
}

} // namespace mri
