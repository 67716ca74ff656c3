// SPDX-License-Identifier: GPL-3.0-or-later

#include "boxGrid.H"

#include "ProgressLog.H"

#include <numeric>
#include <unordered_map>

namespace mri
{

namespace
{

//- Keeps round numbers away from a border, where rounding would decide
constexpr double offBorder = 0.318;

//- Other properties than off-resonance may differ by this share within a box
constexpr double propertyStep = 0.03;

//- Layers lie within 1/8, 1/4, 1/2 and 1 edge of a wall with no slip
constexpr int nLayers = 4;

using Cube = std::array<long, 3>;

struct CubeHash
{
    std::size_t operator()(const Cube& cube) const
    {
        return cube[0] + 4099 * (cube[1] + 4099 * cube[2]);
    }
};

long stepOf(double value, double step)
{
    return std::lround(value / step + offBorder);
}

Cube cubeOf(const Vec3& place, const BoxGrid& grid)
{
    const Vec3 r = grid.axes * place;
    return {
        stepOf(r.x, grid.edge), stepOf(r.y, grid.edge), stepOf(r.z, grid.edge)};
}

//- Finds the distance to the walls with no slip, as far as it is under an edge
class WallFinder
{
    const Polyhedra& cells_;
    const BoxGrid& grid_;

    //- For each cube, the wall faces in it and in the 26 around it
    std::unordered_map<Cube, std::vector<Index>, CubeHash> facesNear_;

public:
    WallFinder(const Polyhedra& cells, const BoxGrid& grid)
        : cells_(cells), grid_(grid)
    {
        for (Index face = 0; face < sizeOf(cells.shapes); ++face)
        {
            const Polyhedra::FaceShape& shape = cells.shapes[face];
            for (int n = 0; shape.noSlip && n < 27; ++n)
            {
                const auto [i, j, k] = cubeOf(shape.centre, grid);
                facesNear_[{i + n % 3 - 1, j + n / 3 % 3 - 1, k + n / 9 - 1}]
                    .push_back(face);
            }
        }
    }

    //- To the plane of the nearest face [m]
    double distanceOf(const Vec3& place) const
    {
        const auto found = facesNear_.find(cubeOf(place, grid_));
        if (found == facesNear_.end())
        {
            return unlimited;
        }
        const auto squaredDistance = [&](Index face)
        {
            const Vec3 apart = cells_.shapes[face].centre - place;
            return dot(apart, apart);
        };
        const PathFace& nearest = cells_.faces[*std::min_element(
            found->second.begin(), found->second.end(),
            [&](Index a, Index b)
            { return squaredDistance(a) < squaredDistance(b); })];
        return std::abs(nearest.distance - dot(nearest.normal, place));
    }
};

//- Zero beyond the layers, and nLayers at the wall
int layerOf(double distance, double edge)
{
    int layer = 0;
    for (double depth = (1 + offBorder / 10) * edge;
         layer < nLayers && distance < depth; depth /= 2)
    {
        ++layer;
    }
    return layer;
}

bool spinsAreAlike(const Spins& spins, Index a, Index b, const BoxGrid& grid)
{
    bool alike = true;
    spins.forEachProperty(
        [&](const Property& property)
        {
            const double x = property[a];
            const double y = property[b];
            if (x == y)
            {
                return;
            }
            alike = alike
                    && (&property == &spins.offResonance
                            ? stepOf(x, grid.frequencyStep)
                                  == stepOf(y, grid.frequencyStep)
                            : std::min(x, y) > 0
                                  && stepOf(std::log(x), propertyStep)
                                         == stepOf(std::log(y), propertyStep));
        });
    return alike;
}

} // namespace

std::vector<Index> sortIntoBoxes(const Polyhedra& cells, const BoxGrid& grid)
{
    std::vector<Index> boxOf(cells.size(), -1);
    if (grid.edge == 0)
    {
        std::iota(boxOf.begin(), boxOf.end(), 0);
        return boxOf;
    }

    const Phase phase("Sorting the cells into boxes");
    const WallFinder walls(cells, grid);
    std::vector<std::pair<Cube, int>> places;
    places.reserve(cells.size());
    for (const CellFrame& frame : cells.frames)
    {
        if (places.size() % 4096 == 0)
        {
            phase.reach(1.0 * sizeOf(places) / cells.size());
        }
        places.emplace_back(
            cubeOf(frame.centre, grid),
            layerOf(walls.distanceOf(frame.centre), grid.edge));
    }

    Index nBoxes = 0;
    std::vector<Index> front;
    for (Index first = 0; first < cells.size(); ++first)
    {
        if (boxOf[first] < 0)
        {
            boxOf[first] = nBoxes++;
            front.push_back(first);
        }
        while (!front.empty())
        {
            const Index cell = front.back();
            front.pop_back();
            for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
                 ++n)
            {
                const Index other = cells.faces[n].across;
                const bool isCyclic = cells.faces[n].detail >= 0;
                if (other >= 0 && !isCyclic && boxOf[other] < 0
                    && places[other] == places[cell]
                    && spinsAreAlike(cells.spins, cell, other, grid))
                {
                    boxOf[other] = boxOf[cell];
                    front.push_back(other);
                }
            }
        }
    }
    return boxOf;
}

} // namespace mri
