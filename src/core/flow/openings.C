// SPDX-License-Identifier: GPL-3.0-or-later

#include "openings.H"

#include "Error.H"

#include <map>

namespace mri
{
namespace
{

//- Faces of one opening meet at less than 60 degrees
constexpr double leastCosine = 0.5;

//- The ends of an edge, in its direction. Faces share their corners exactly.
using EdgeKey = std::array<double, 6>;

EdgeKey keyOf(const std::vector<Vec3>& corners, std::size_t edge, bool reversed)
{
    const Vec3& a = corners[reversed ? (edge + 1) % corners.size() : edge];
    const Vec3& b = corners[reversed ? edge : (edge + 1) % corners.size()];
    return {a.x, a.y, a.z, b.x, b.y, b.z};
}

//- The faces of the boundary that go on nowhere else
std::vector<Index> outerFaces(const Mesh& mesh)
{
    std::vector<bool> coupled(mesh.nFaces());
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        coupled[coupling.face] = true;
    }
    std::vector<Index> faces;
    for (Index n = 0; n < mesh.nFaces(); ++n)
    {
        const Mesh::Face face = mesh.face(n);
        if (face.neighbour < 0 && !coupled[n] && !isZero(face.area))
        {
            faces.push_back(n);
        }
    }
    return faces;
}

Wall wallAt(const Boundaries& boundaries, Index face)
{
    return boundaries.walls.empty() ? Wall::none : boundaries.walls[face];
}

std::vector<OpeningFace> gatherFaces(
    const Mesh& mesh, const Boundaries& boundaries, const Communicator& ranks)
{
    Communicator::Message own;
    const auto put = [&own](const Vec3& v) {
        own.insert(own.end(), {v.x, v.y, v.z});
    };
    for (const Index n : outerFaces(mesh))
    {
        const Mesh::Face face = mesh.face(n);
        if (face.neighbour == Mesh::boundary
            && wallAt(boundaries, n) == Wall::none)
        {
            const std::vector<Vec3> corners = mesh.corners(n);
            put(
                {1.0 * n, 1.0 * sizeOf(corners),
                 mesh.volume(face.owner) / mag(face.area)});
            put(face.centre);
            put(face.area);
            std::for_each(corners.begin(), corners.end(), put);
        }
    }

    std::vector<OpeningFace> all;
    const std::vector<Communicator::Message> messages =
        ranks.allToAll(std::vector(ranks.size(), own));
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        auto next = messages[rank].begin();
        const auto take = [&next]
        {
            next += 3;
            return Vec3{next[-3], next[-2], next[-1]};
        };
        while (next != messages[rank].end())
        {
            const auto [number, nCorners, depth] = take();
            OpeningFace face{
                rank, static_cast<Index>(number), sizeOf(all), take(), take()};
            face.corners.resize(static_cast<std::size_t>(nCorners));
            std::generate(face.corners.begin(), face.corners.end(), take);
            face.depth = depth;
            face.edges.resize(face.corners.size());
            all.push_back(std::move(face));
        }
    }
    return all;
}

void joinEdges(
    std::vector<OpeningFace>& all, const Mesh& mesh,
    const Boundaries& boundaries, const Communicator& ranks)
{
    // The face, its edge, and the edge's place among all
    std::map<EdgeKey, std::array<Index, 3>> edges;
    Index nEdges = 0;
    for (const OpeningFace& face : all)
    {
        for (Index edge = 0; edge < sizeOf(face.edges); ++edge)
        {
            edges[keyOf(face.corners, edge, false)] = {
                face.number, edge, nEdges++};
        }
    }

    // Each kind of Wall counts from one, and a closed face comes after them
    constexpr double closed = 4;
    std::vector<double> kinds(nEdges);
    for (const Index n : outerFaces(mesh))
    {
        const std::vector<Vec3> corners = mesh.corners(n);
        for (std::size_t edge = 0; edge < corners.size(); ++edge)
        {
            const auto found = edges.find(keyOf(corners, edge, true));
            if (found != edges.end())
            {
                kinds[found->second[2]] =
                    mesh.face(n).neighbour == Mesh::closed
                        ? closed
                        : 1 + static_cast<int>(wallAt(boundaries, n));
            }
        }
    }
    ranks.max(kinds.data(), nEdges);

    auto kind = kinds.begin();
    for (OpeningFace& face : all)
    {
        for (Index n = 0; n < sizeOf(face.edges); ++n, ++kind)
        {
            OpeningFace::Edge& edge = face.edges[n];
            edge.isClosed = *kind == closed;
            edge.wall = *kind == 1 + static_cast<int>(Wall::noSlip)
                            ? Wall::noSlip
                            : Wall::slip;
            const auto other = edges.find(keyOf(face.corners, n, true));
            if (other != edges.end())
            {
                const Vec3& area = all[other->second[0]].area;
                if (dot(area, face.area)
                    > leastCosine * mag(area) * mag(face.area))
                {
                    edge = {other->second[0], other->second[1]};
                }
            }
        }
    }
}

//- Number the openings, and return the faces of each
std::vector<std::vector<OpeningFace*>> connect(std::vector<OpeningFace>& all)
{
    std::vector<std::vector<OpeningFace*>> openings;
    for (OpeningFace& first : all)
    {
        if (first.opening >= 0)
        {
            continue;
        }
        first.opening = sizeOf(openings);
        std::vector<OpeningFace*>& members = openings.emplace_back(1, &first);
        for (std::size_t n = 0; n < members.size(); ++n)
        {
            for (const OpeningFace::Edge& edge : members[n]->edges)
            {
                if (edge.face >= 0 && all[edge.face].opening < 0)
                {
                    all[edge.face].opening = first.opening;
                    members.push_back(&all[edge.face]);
                }
            }
        }
    }
    return openings;
}

//- With slip on the open parts of the boundary that no fluid crosses
std::vector<Wall> effectiveWalls(
    const Mesh& mesh, const Boundaries& boundaries, const Communicator& ranks)
{
    std::vector<OpeningFace> all = gatherFaces(mesh, boundaries, ranks);
    joinEdges(all, mesh, boundaries, ranks);
    std::vector<double> isCrossed(connect(all).size());
    for (const OpeningFace& face : all)
    {
        isCrossed[face.opening] +=
            face.rank == ranks.rank() && boundaries.crossed[face.face] ? 1 : 0;
    }
    ranks.max(isCrossed.data(), sizeOf(isCrossed));

    std::vector<Wall> walls = boundaries.walls;
    walls.resize(mesh.nFaces());
    for (const OpeningFace& face : all)
    {
        if (face.rank == ranks.rank() && isCrossed[face.opening] == 0)
        {
            walls[face.face] = Wall::slip;
        }
    }
    return walls;
}

} // namespace

std::vector<OpeningFace> findOpenings(
    const Mesh& mesh, const Boundaries& given, const Communicator& ranks)
{
    const std::vector<Wall> walls = effectiveWalls(mesh, given, ranks);
    const Boundaries boundaries{walls, given.crossed};
    std::vector<OpeningFace> all = gatherFaces(mesh, boundaries, ranks);
    joinEdges(all, mesh, boundaries, ranks);
    for (const std::vector<OpeningFace*>& members : connect(all))
    {
        Vec3 area;
        for (const OpeningFace* face : members)
        {
            area += face->area;
        }
        for (OpeningFace* face : members)
        {
            if (dot(area, face->area) <= 0.1 * mag(area) * mag(face->area))
            {
                throw Error(
                    "an opening of the mesh is too curved to go on as a "
                    "straight vessel. Remove the entry extend");
            }
            face->direction = (1 / mag(area)) * area;
        }
    }
    return all;
}

} // namespace mri
