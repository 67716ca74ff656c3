// SPDX-License-Identifier: GPL-3.0-or-later

#include "Gauge.H"

#include "CellNeighbours.H"
#include "CellSampler.H"
#include "Error.H"

#include <algorithm>

namespace mri
{
namespace
{

//- For each cell, the number of the lumen that is the fewest cells away, going
//  only through cells that pass a test
template<class Test>
std::map<Index, Index> spreadFrom(
    const CellNeighbours& neighbours, const std::vector<Lumen>& lumens,
    const Test& passes)
{
    std::map<Index, Index> lumenOf;
    const auto reaches = [&](Index cell, Index lumen)
    {
        return !lumenOf.count(cell) && passes(cell)
               && lumenOf.emplace(cell, lumen).second;
    };
    std::vector<Index> cells;
    for (Index lumen = 0; lumen < sizeOf(lumens); ++lumen)
    {
        std::copy_if(
            lumens[lumen].cells.begin(), lumens[lumen].cells.end(),
            std::back_inserter(cells),
            [&](Index cell) { return reaches(cell, lumen); });
    }
    neighbours.spread(
        cells, [&](Index cell, Index /*face*/, Index other)
        { return reaches(other, lumenOf[cell]); });
    return lumenOf;
}

//- While a gauge is filled, its centre is a sum
void addArea(
    Gauge& gauge, Index cell, std::size_t voxel, const Vec3& position,
    double area)
{
    gauge.areas[voxel] += area;
    gauge.cellAreas[cell] += area;
    gauge.centre += area * position;
}

void finish(Gauge& gauge)
{
    gauge.centre = (1 / std::max(gauge.area(), 1e-300)) * gauge.centre;
}

//- The mean over a layer about a plane, of the lumen at its centre. Empty if
//  the image does not hold all of that.
Gauge gaugeAt(
    const Mesh& mesh, const CellNeighbours& neighbours,
    const CellSampler& sampler, const FlowPlane& plane, double thickness)
{
    const auto height = [&](const Vec3& r)
    { return std::abs(dot(r - plane.centre, plane.normal)); };
    const auto inLayer = [&](Index cell)
    {
        return height(mesh.centre(cell))
               < thickness / 2
                     + 3
                           * std::sqrt(std::abs(
                               dot(plane.normal,
                                   mesh.spread(cell) * plane.normal)));
    };

    const Lumen lumen = lumenAt(mesh, plane.normal, plane.centre);
    Gauge gauge{plane.name, {}, plane.normal, {}, {}, lumen.outline};
    gauge.section = {mesh, neighbours, lumen, plane.normal};
    double outside = 0;
    for (const auto& reached : spreadFrom(neighbours, {lumen}, inLayer))
    {
        const Index cell = reached.first;
        sampler.forEachPoint(
            cell,
            [&](const CellSampler::Point& point)
            {
                if (height(point.position) < thickness / 2)
                {
                    point.voxel ? addArea(
                        gauge, cell, *point.voxel, point.position,
                        point.volume / thickness)
                                : void(outside += point.volume / thickness);
                }
            });
    }
    finish(gauge);
    return outside > 0.01 * gauge.area() ? Gauge() : gauge;
}

} // namespace

double Gauge::area() const
{
    double sum = 0;
    for (const auto& [voxel, part] : areas)
    {
        sum += part;
    }
    return sum;
}

Vec3 Gauge::centreIn(const Mesh& mesh) const
{
    Vec3 sum;
    for (const auto& [cell, part] : cellAreas)
    {
        sum += part * mesh.centre(cell);
    }
    return (1 / std::max(area(), 1e-300)) * sum;
}

double Gauge::rateOf(const FlowField& field) const
{
    double rate = 0;
    double crossing = 0;
    double leaking = 0;
    if (!field.flux.empty())
    {
        for (const CrossSection::Face& face : section.faces)
        {
            const double flux =
                field.flux[face.number]
                + (field.meshFlux.empty() ? 0 : field.meshFlux[face.number]);
            rate += face.sign * flux;
            crossing += std::abs(flux);
        }
        for (const Chord& chord : outline)
        {
            leaking += std::abs(field.flux[chord.face]);
        }
    }
    if (leaking < 1e-3 * crossing)
    {
        return rate;
    }
    rate = 0;
    for (const auto& [cell, part] : cellAreas)
    {
        rate += part * dot(field.velocity[cell], normal);
    }
    return rate;
}

double Gauge::rateOf(
    const std::vector<Vec3>& velocity, const VelocityEncoding& encoding) const
{
    double rate = 0;
    for (const auto& [voxel, part] : areas)
    {
        rate += part * dot(velocity[voxel], normal);
    }
    return mag(encoding.measurable(normal) - normal) < 0.05 ? rate : NAN;
}

double GaugeRates::of(std::size_t gauge, const std::map<Index, double>& shares)
{
    double mean = 0;
    for (const auto& [field, share] : shares)
    {
        std::vector<double>& rates = ofField_[field];
        const FlowField values =
            rates.empty() ? flow_.field(field) : FlowField();
        for (std::size_t n = rates.size(); n < gauges_.size(); ++n)
        {
            rates.push_back(gauges_[n].rateOf(values));
        }
        mean += share * rates[gauge];
    }
    return mean;
}

void followGauges(std::vector<Gauge>& gauges, const std::vector<Gauge>& later)
{
    const std::vector<Gauge> earlier = gauges;
    const auto nearest = [](const std::vector<Gauge>& among, const Gauge& to)
    {
        const auto distance = [&to](const Gauge& gauge)
        {
            return mag(
                gauge.centre - gauge.displacement
                - (to.centre - to.displacement));
        };
        return std::min_element(
            among.begin(), among.end(),
            [&](const Gauge& a, const Gauge& b)
            { return distance(a) < distance(b); });
    };
    for (Index n = 0; n < sizeOf(gauges); ++n)
    {
        const auto found = nearest(later, earlier[n]);
        const bool isSame = found != later.end()
                            && nearest(earlier, *found) - earlier.begin() == n;
        if (isSame)
        {
            gauges[n] = *found;
            continue;
        }
        gauges[n].areas.clear();
        gauges[n].cellAreas.clear();
        gauges[n].outline.clear();
        gauges[n].section = {};
    }
}

Gauge wholePlane(const ImageGrid& grid, const VoxelAverage& average)
{
    Gauge gauge{"all", grid.centre, grid.axes.z, {}};
    for (std::size_t voxel = grid.index(0, 0, grid.middle(2));
         voxel < grid.index(0, 0, grid.middle(2) + 1); ++voxel)
    {
        gauge.areas[voxel] =
            average.fraction[voxel] * grid.spacing[0] * grid.spacing[1];
    }
    return gauge;
}

std::vector<Gauge> lumenGauges(
    const Mesh& mesh, const ImageGrid& grid, const VoxelAverage& average)
{
    std::vector<bool> inSlice(mesh.nCells());
    Lumen all;
    for (const VoxelAverage::Overlap& overlap : average.overlaps())
    {
        inSlice[overlap.cell] = true;
        all.cells.push_back(overlap.cell);
    }
    std::vector<Lumen> lumens = lumensIn(
        mesh, grid.axes.z,
        dot(grid.centre, grid.axes.z) + 1e-6 * grid.spacing[2]);
    const bool cutsMesh = !lumens.empty();
    if (!cutsMesh)
    {
        lumens.push_back(all);
    }
    const CellNeighbours neighbours(mesh);
    const std::map<Index, Index> lumenOf = spreadFrom(
        neighbours, lumens, [&](Index cell) { return bool(inSlice[cell]); });

    std::vector<Gauge> gauges;
    gauges.reserve(lumens.size());
    for (const Lumen& lumen : lumens)
    {
        gauges.push_back({"", {}, grid.axes.z, {}, {}, lumen.outline});
        if (cutsMesh)
        {
            gauges.back().section = {mesh, neighbours, lumen, grid.axes.z};
        }
    }
    for (const VoxelAverage::Overlap& overlap : average.overlaps())
    {
        if (const auto found = lumenOf.find(overlap.cell);
            found != lumenOf.end())
        {
            addArea(
                gauges[found->second], overlap.cell, overlap.voxel,
                mesh.centre(overlap.cell), overlap.volume / grid.spacing[2]);
        }
    }
    std::for_each(gauges.begin(), gauges.end(), finish);
    std::stable_sort(
        gauges.begin(), gauges.end(),
        [](const Gauge& a, const Gauge& b) { return a.area() > b.area(); });
    while (!gauges.empty() && gauges.back().areas.empty())
    {
        gauges.pop_back();
    }
    return gauges;
}

std::vector<Gauge> planeGauges(
    const Mesh& mesh, const ImageGrid& grid,
    const std::vector<FlowPlane>& planes, std::string& warnings)
{
    const CellSampler sampler(mesh, grid, false);
    const CellNeighbours neighbours(mesh);
    std::vector<Gauge> gauges;
    for (const FlowPlane& plane : planes)
    {
        Gauge gauge = gaugeAt(
            mesh, neighbours, sampler, plane,
            plane.thickness > 0 ? plane.thickness : 2 * grid.longestSide());
        if (gauge.areas.empty())
        {
            warnings += text(
                "Warning: no flow is measured at ", plane.name,
                ", where the image does not hold a whole vessel.\n");
            continue;
        }
        const double offset = mag(gauge.centre - plane.centre);
        if (offset > std::sqrt(gauge.area()) + grid.longestSide())
        {
            warnings += text(
                "Warning: the centre of the plane ", plane.name,
                " is not in the middle of a vessel, so the nearest is "
                "measured. See vessels.png.\n");
        }
        gauges.push_back(std::move(gauge));
    }
    return gauges;
}

} // namespace mri
