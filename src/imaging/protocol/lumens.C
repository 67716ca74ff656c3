// SPDX-License-Identifier: GPL-3.0-or-later

#include "lumens.H"

#include "mriConstants.H"
#include "numbersBelow.H"

#include <algorithm>
#include <numeric>

namespace mri
{

namespace
{

//- The places where a face's edges cross the plane
std::vector<Vec3>
crossings(const std::vector<Vec3>& corners, const Vec3& normal, double position)
{
    std::vector<Vec3> found;
    for (std::size_t n = 0; n < corners.size(); ++n)
    {
        const Vec3& next = corners[(n + 1) % corners.size()];
        const double height = dot(corners[n], normal) - position;
        const double nextHeight = dot(next, normal) - position;
        if ((height > 0) != (nextHeight > 0))
        {
            found.push_back(
                corners[n]
                + (height / (height - nextHeight)) * (next - corners[n]));
        }
    }
    return found;
}

} // namespace

double Chord::distanceTo(const Vec3& place) const
{
    const Vec3 along = to - from;
    const double share =
        dot(place - from, along) / (dot(along, along) + 1e-300);
    return mag(from + std::clamp(share, 0.0, 1.0) * along - place);
}

Vec3 Lumen::centre() const
{
    Vec3 sum;
    for (const Chord& chord : outline)
    {
        sum += (mag(chord.to - chord.from) / (2 * length))
               * (chord.from + chord.to);
    }
    return sum;
}

double Lumen::width() const
{
    double radius = 0;
    for (const Vec3& place : places)
    {
        double nearest = unlimited;
        for (auto chord = outline.begin();
             chord != outline.end() && nearest > radius; ++chord)
        {
            nearest = std::min(nearest, chord->distanceTo(place));
        }
        radius = std::max(radius, nearest);
    }
    return 2 * radius;
}

std::map<Index, Index> cellsAcrossInterfaces(const Mesh& mesh)
{
    std::map<Index, Index> across;
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        if (!coupling.cyclic)
        {
            across[coupling.face] =
                mesh.face(mesh.couplings().at(coupling.partner).face).owner;
        }
    }
    return across;
}

std::vector<Lumen>
lumensIn(const Mesh& mesh, const Vec3& normal, double position)
{
    return lumensAmong(mesh, numbersBelow(mesh.nFaces()), normal, position);
}

std::vector<Lumen> lumensAmong(
    const Mesh& mesh, const std::vector<Index>& faces, const Vec3& normal,
    double position)
{
    // Cells that share a cut face are joined, and the first of them names all
    std::vector<Index> joinedTo = numbersBelow(mesh.nCells());
    const auto firstOf = [&joinedTo](Index cell)
    {
        while (joinedTo[cell] != cell)
        {
            cell = joinedTo[cell] = joinedTo[joinedTo[cell]];
        }
        return cell;
    };

    const std::map<Index, Index> across = cellsAcrossInterfaces(mesh);
    std::vector<std::pair<Mesh::Face, Chord>> cuts;
    std::map<Index, std::vector<Vec3>> cornersOfCell;
    for (const Index n : faces)
    {
        const std::vector<Vec3> ends =
            crossings(mesh.corners(n), normal, position);
        if (ends.empty())
        {
            continue;
        }
        Mesh::Face face = mesh.face(n);
        face.neighbour = across.count(n) ? across.at(n) : face.neighbour;
        cuts.push_back({face, {ends.front(), ends.back(), n}});
        for (const Index cell : {face.owner, face.neighbour})
        {
            if (cell >= 0)
            {
                std::vector<Vec3>& corners = cornersOfCell[cell];
                corners.insert(corners.end(), ends.begin(), ends.end());
                joinedTo[firstOf(cell)] = firstOf(face.owner);
            }
        }
    }

    // The sides of a 2D or wedge mesh are no walls of the lumen
    std::map<Index, Lumen> lumens;
    for (const auto& [face, chord] : cuts)
    {
        Lumen& lumen = lumens[firstOf(face.owner)];
        lumen.places.push_back(chord.from);
        lumen.places.push_back(0.5 * (chord.from + chord.to));
        if (face.neighbour == Mesh::boundary)
        {
            const double length = mag(chord.to - chord.from);
            lumen.outline.push_back(chord);
            lumen.length += length;
            lumen.grazingLength +=
                std::abs(dot(face.area, normal)) > 0.8 * mag(face.area) ? length
                                                                        : 0;
        }
    }
    for (const auto& [cell, corners] : cornersOfCell)
    {
        lumens[firstOf(cell)].cells.push_back(cell);
        lumens[firstOf(cell)].places.push_back(
            (1.0 / sizeOf(corners))
            * std::accumulate(corners.begin(), corners.end(), Vec3{}));
    }

    std::vector<Lumen> list;
    list.reserve(lumens.size());
    for (auto& [first, lumen] : lumens)
    {
        lumen.position = position;
        list.push_back(std::move(lumen));
    }
    return list;
}

Lumen lumenAt(const Mesh& mesh, const Vec3& normal, const Vec3& place)
{
    // A nanometre off, so that the plane does not lie in a layer of faces
    const std::vector<Lumen> lumens =
        lumensIn(mesh, normal, dot(normal, place) + 1.318e-9);
    const Lumen* nearest = nullptr;
    double least = unlimited;
    for (const Lumen& lumen : lumens)
    {
        for (const Vec3& other : lumen.places)
        {
            nearest = mag(other - place) < least ? &lumen : nearest;
            least = std::min(least, mag(other - place));
        }
    }
    return nearest ? *nearest : Lumen();
}

std::vector<double>
lumenWidths(const Mesh& mesh, const Vec3& normal, double position)
{
    std::vector<double> widths[2];
    for (const Lumen& lumen : lumensIn(mesh, normal, position))
    {
        const double width = lumen.width();
        if (width > 0 && width < unlimited)
        {
            widths[lumen.isGrazed()].push_back(width);
        }
    }
    return widths[widths[0].empty()];
}

} // namespace mri
