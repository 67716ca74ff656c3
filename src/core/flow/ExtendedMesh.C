// SPDX-License-Identifier: GPL-3.0-or-later

#include "ExtendedMesh.H"

#include "Error.H"

#include <map>

namespace mri
{
namespace
{

//- No prism is longer than so many of the first
constexpr double mostGrowth = 4;

constexpr double mostCells = 2e7;

//- For each opening. Its first prisms are as long as the cells behind it are
//  deep, or as its faces are wide.
std::vector<std::vector<double>>
depthsFor(const std::vector<OpeningFace>& all, double length, double growth)
{
    // The number of faces, their area, and the volume behind them
    std::map<Index, std::array<double, 3>> sums;
    for (const OpeningFace& face : all)
    {
        auto& [count, area, volume] = sums[face.opening];
        count += 1;
        area += mag(face.area);
        volume += mag(face.area) * face.depth;
    }
    std::vector<std::vector<double>> depths;
    double nCells = 0;
    for (const auto& [opening, sum] : sums)
    {
        const auto& [count, area, volume] = sum;
        const double first = std::clamp(
            std::sqrt(area / count), volume / area, 3 * volume / area);
        std::vector<double>& ends = depths.emplace_back(1);
        for (double step = first; ends.back() < (1 - 1e-6) * length;
             step = std::min(growth * step, mostGrowth * first))
        {
            ends.push_back(ends.back() + step);
            if ((nCells += count) > mostCells)
            {
                throw Error(
                    "the vessels that extend adds would have more than ",
                    mostCells, " cells. Shorten them");
            }
        }
        for (double& end : ends)
        {
            end *= length / ends.back();
        }
    }
    return depths;
}

//- Of a face about its centre, as Mesh::spread is of a cell
Tensor3 spreadOf(const OpeningFace& face)
{
    Tensor3 sum;
    for (std::size_t n = 0; n < face.corners.size(); ++n)
    {
        const Vec3 a = face.corners[n] - face.centre;
        const Vec3 b =
            face.corners[(n + 1) % face.corners.size()] - face.centre;
        const double share =
            dot(cross(a, b), face.area) / (2 * dot(face.area, face.area));
        sum = sum
              + (share / 6)
                    * (symmetricProduct(a, a) + symmetricProduct(a, b)
                       + symmetricProduct(b, b));
    }
    return sum;
}

} // namespace

ExtendedMesh::ExtendedMesh(
    const Mesh& mesh, const FlowSurvey& survey, double length, double growth,
    const Communicator& ranks)
    : mesh_(mesh),
      columnOfFace_(mesh.nFaces(), -1),
      couplings_(mesh.couplings())
{
    const std::vector<OpeningFace> all =
        findOpenings(mesh, {survey.walls, survey.crossed}, ranks);
    depths_ = depthsFor(all, length, growth);
    for (const OpeningFace& face : all)
    {
        if (face.rank == ranks.rank())
        {
            const Index nBefore = sizeOf(columnOfCell_);
            columnOfFace_[face.face] = sizeOf(columns_);
            columnOfCell_.resize(
                nBefore + depths_[face.opening].size() - 1, sizeOf(columns_));
            columns_.push_back(
                {face, mesh.nCells() + nBefore, mesh.nFaces() + nBefore});
        }
    }
    addSides(all, ranks);
}

void ExtendedMesh::addSides(
    const std::vector<OpeningFace>& all, const Communicator& ranks)
{
    // Every rank can tell where the couplings of each edge start on its own
    std::vector<double> nCouplings(ranks.size());
    nCouplings[ranks.rank()] = sizeOf(couplings_);
    ranks.sum(nCouplings.data(), ranks.size());
    std::map<std::pair<Index, Index>, Index> firstCoupling;
    for (const OpeningFace& face : all)
    {
        for (Index n = 0; n < sizeOf(face.edges); ++n)
        {
            const Index other = face.edges[n].face;
            if (other >= 0 && all[other].rank != face.rank)
            {
                double& count = nCouplings[face.rank];
                firstCoupling[{face.number, n}] = static_cast<Index>(count);
                count += sizeOf(depths_[face.opening]) - 1;
            }
        }
    }

    for (Index column = 0; column < sizeOf(columns_); ++column)
    {
        const OpeningFace& face = columns_[column].base;
        for (Index n = 0; n < sizeOf(face.edges); ++n)
        {
            const OpeningFace::Edge& edge = face.edges[n];
            const OpeningFace* other =
                edge.face < 0 ? nullptr : &all[edge.face];
            const bool isOwn = other && other->rank == face.rank;
            for (Index layer = 0; layer + 1 < sizeOf(depths_[face.opening])
                                  && !(isOwn && other->number < face.number);
                 ++layer)
            {
                if (other && !isOwn)
                {
                    couplings_.push_back(
                        {nFaces(), other->rank,
                         firstCoupling.at({edge.face, edge.edge}) + layer});
                }
                sides_.push_back(
                    {column, n, layer,
                     isOwn ? columns_[columnOfFace_[other->face]].firstCell
                                 + layer
                     : edge.isClosed ? closed
                                     : boundary});
            }
        }
    }
}

std::vector<Index> ExtendedMesh::openingFaces() const
{
    std::vector<Index> faces;
    faces.reserve(columns_.size());
    for (const Column& column : columns_)
    {
        faces.push_back(column.base.face);
    }
    return faces;
}

Interval ExtendedMesh::depthsOf(Index cell) const
{
    const Column& column = columnOf(cell);
    const double* const depths =
        &depths_[column.base.opening][cell - column.firstCell];
    return {depths[0], depths[1]};
}

Vec3 ExtendedMesh::centre(Index cell) const
{
    if (cell < mesh_.nCells())
    {
        return mesh_.centre(cell);
    }
    const OpeningFace& base = columnOf(cell).base;
    return base.centre + depthsOf(cell).middle() * base.direction;
}

double ExtendedMesh::volume(Index cell) const
{
    if (cell < mesh_.nCells())
    {
        return mesh_.volume(cell);
    }
    const OpeningFace& base = columnOf(cell).base;
    return depthsOf(cell).length() * dot(base.area, base.direction);
}

Tensor3 ExtendedMesh::spread(Index cell) const
{
    if (cell < mesh_.nCells())
    {
        return mesh_.spread(cell);
    }
    const OpeningFace& base = columnOf(cell).base;
    const Vec3 length = depthsOf(cell).length() * base.direction;
    return spreadOf(base) + (1.0 / 12) * symmetricProduct(length, length);
}

Mesh::Face ExtendedMesh::face(Index face) const
{
    if (face < mesh_.nFaces())
    {
        Face own = mesh_.face(face);
        const Index column = columnOfFace_[face];
        own.neighbour = column < 0 ? own.neighbour : columns_[column].firstCell;
        return own;
    }
    if (face < firstSide())
    {
        const Index cell = face - mesh_.nFaces() + mesh_.nCells();
        const Column& column = columnOf(cell);
        const bool isLast =
            cell + 1 == nCells() || &columnOf(cell + 1) != &column;
        return {
            cell, isLast ? boundary : cell + 1,
            column.base.centre + depthsOf(cell).high * column.base.direction,
            column.base.area};
    }
    const Side& side = sides_[face - firstSide()];
    const Column& column = columns_[side.column];
    const std::vector<Vec3>& corners = column.base.corners;
    const Vec3& a = corners[side.edge];
    const Vec3& b = corners[(side.edge + 1) % corners.size()];
    const Interval depths = depthsOf(column.firstCell + side.layer);
    return {
        column.firstCell + side.layer, side.neighbour,
        0.5 * (a + b) + depths.middle() * column.base.direction,
        depths.length() * cross(b - a, column.base.direction)};
}

std::vector<Vec3> ExtendedMesh::corners(Index face) const
{
    if (face < mesh_.nFaces())
    {
        return mesh_.corners(face);
    }
    const Index cell = this->face(face).owner;
    const OpeningFace& base = columnOf(cell).base;
    const Vec3 near = depthsOf(cell).low * base.direction;
    const Vec3 far = depthsOf(cell).high * base.direction;
    if (face >= firstSide())
    {
        const std::size_t edge = sides_[face - firstSide()].edge;
        const Vec3& a = base.corners[edge];
        const Vec3& b = base.corners[(edge + 1) % base.corners.size()];
        return {a + near, b + near, b + far, a + far};
    }
    std::vector<Vec3> moved = base.corners;
    for (Vec3& corner : moved)
    {
        corner += far;
    }
    return moved;
}

void ExtendedMesh::extend(Spins& spins) const
{
    spins.forEachProperty([this](Property& property)
                          { extend(property.values); });
    extend(spins.initial);
    if (spins.inflow)
    {
        spins.inflow = [this, inflow = spins.inflow](Index n) {
            return inflow(
                n < mesh_.nFaces() ? n : columnOf(face(n).owner).base.face);
        };
    }
}

void ExtendedMesh::extend(FlowField& field) const
{
    field.flux.resize(nFaces());
    field.velocity.resize(nCells());
    field.walls.resize(nFaces());
    for (std::vector<double>* others : {&field.exchange, &field.meshFlux})
    {
        others->resize(others->empty() ? 0 : nFaces());
    }
    extend(field.eddies);
    extend(field.eddyViscosity);
    extend(field.moved);
    for (Index cell = mesh_.nCells(); cell < nCells(); ++cell)
    {
        const Column& column = columnOf(cell);
        const OpeningFace& base = column.base;
        const double flux = field.flux[base.face];
        field.walls[base.face] = Wall::none;
        field.flux[column.firstFace + cell - column.firstCell] = flux;
        Vec3& velocity = field.velocity[cell];
        velocity = (flux / dot(base.area, base.direction)) * base.direction;
        if (!field.moved.empty())
        {
            // A column is carried along with its cell, and swells as that does
            const Index owner = mesh_.face(base.face).owner;
            MovedCell& moved = field.moved[cell];
            const double swelling = moved.volume / mesh_.volume(owner);
            moved.centre += centre(cell) - mesh_.centre(owner);
            moved.volume = swelling * volume(cell);
            velocity = (1 / swelling) * velocity + moved.velocity;
        }
    }
    for (Index n = 0; n < sizeOf(sides_); ++n)
    {
        const OpeningFace::Edge& edge =
            columns_[sides_[n].column].base.edges[sides_[n].edge];
        field.walls[firstSide() + n] = edge.face < 0 ? edge.wall : Wall::none;
    }
}

} // namespace mri
