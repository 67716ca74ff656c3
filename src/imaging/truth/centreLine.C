// SPDX-License-Identifier: GPL-3.0-or-later

#include "centreLine.H"

#include "Interval.H"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace mri
{
namespace
{

//- Tells whether a plane shuts an opening off from all the others
class Stump
{
    const Mesh& mesh_;
    const CellNeighbours& neighbours_;
    const std::vector<bool>& isOpening_;
    const std::set<Index> ownFaces_;

    //- The lowest and the highest corner of a face above a station's plane
    Interval heightsOf(Index face, const Station& station) const
    {
        Interval heights;
        for (const Vec3& corner : mesh_.corners(face))
        {
            heights.include(dot(corner - station.centre, station.direction));
        }
        return heights;
    }

public:
    Stump(
        const FlowPlane& opening, const Mesh& mesh,
        const CellNeighbours& neighbours, const std::vector<bool>& isOpening)
        : mesh_(mesh),
          neighbours_(neighbours),
          isOpening_(isOpening),
          ownFaces_(opening.faces.begin(), opening.faces.end())
    {
    }

    //- Whether the whole opening is behind the plane
    bool isClearOf(const Station& station) const
    {
        return std::all_of(
            ownFaces_.begin(), ownFaces_.end(),
            [&](Index face) { return heightsOf(face, station).high < 0; });
    }

    //- The fluid behind the plane that is joined to the opening must have no
    //  other opening, and meet the plane in one lumen, which is returned
    std::optional<Lumen> sectionAt(const Station& station) const
    {
        std::vector<Index> cells;
        std::unordered_set<Index> isReached;
        for (const Index face : ownFaces_)
        {
            if (isReached.insert(mesh_.face(face).owner).second)
            {
                cells.push_back(mesh_.face(face).owner);
            }
        }
        neighbours_.spread(
            cells,
            [&](Index /*cell*/, Index face, Index other)
            {
                return !isReached.count(other)
                       && heightsOf(face, station).low < 0
                       && isReached.insert(other).second;
            });

        std::vector<Index> faces;
        for (const Index cell : cells)
        {
            const CellFaces::Range own = neighbours_.faces[cell];
            faces.insert(faces.end(), own.begin(), own.end());
        }
        std::sort(faces.begin(), faces.end());
        faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
        const auto isOtherOpening = [&](Index face)
        {
            return isOpening_[face] && !ownFaces_.count(face)
                   && heightsOf(face, station).low < 0;
        };
        if (std::any_of(faces.begin(), faces.end(), isOtherOpening))
        {
            return {};
        }

        // Where the plane grazes a rough wall, it cuts off specks
        std::vector<Lumen> lumens = lumensAmong(
            mesh_, faces, station.direction,
            dot(station.centre, station.direction));
        std::sort(
            lumens.begin(), lumens.end(),
            [](const Lumen& a, const Lumen& b) { return a.length > b.length; });
        const bool isOne = !lumens.empty() && lumens[0].length > 0
                           && (lumens.size() == 1
                               || lumens[1].length < 0.1 * lumens[0].length);
        return isOne ? std::optional(std::move(lumens[0])) : std::nullopt;
    }
};

Vec3 unit(const Vec3& v)
{
    return (1 / mag(v)) * v;
}

} // namespace

std::vector<Station> centreLineFrom(
    const FlowPlane& opening, const Mesh& mesh,
    const CellNeighbours& neighbours, const std::vector<bool>& isOpening,
    double step, double length)
{
    const Stump stump(opening, mesh, neighbours, isOpening);

    // The direction is taken over about half the vessel's width, so that a
    // bulge of the wall does not turn it
    const auto nBack = static_cast<Index>(
        std::ceil(std::sqrt(mag(opening.opening)) / 2 / step));
    std::vector<Station> line;
    Station last{opening.centre, unit(opening.opening)};
    while ((sizeOf(line) + 0.5) * step < length)
    {
        // A little short, so that the plane does not lie in a layer of faces
        Station next = last;
        next.centre += ((line.empty() ? 0.4987 : 1) * step) * last.direction;
        if (sizeOf(line) > 1)
        {
            const Vec3 chord =
                next.centre
                - line[std::max(sizeOf(line) - nBack - 1, 0)].centre;

            // An oblique opening holds the plane back from turning at once
            const Station turned{next.centre, unit(chord)};
            next = stump.isClearOf(turned) ? turned : next;
        }
        const std::optional<Lumen> section = stump.sectionAt(next);
        if (!section)
        {
            break;
        }
        next.centre = section->centre();
        line.push_back(next);
        last = next;
    }
    return line;
}

} // namespace mri
