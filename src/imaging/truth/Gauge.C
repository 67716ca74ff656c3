// SPDX-License-Identifier: GPL-3.0-or-later

#include "Gauge.H"

#include "CellSampler.H"
#include "Error.H"
#include "lumens.H"

#include <algorithm>
#include <deque>

namespace mri
{
namespace
{

//- For each cell, the number of the lumen that is the fewest cells away, going
//  only through cells that pass a test
template<class Test>
std::map<Index, Index> spreadFrom(
    const Mesh& mesh, const CellFaces& cellFaces,
    const std::vector<Lumen>& lumens, const Test& passes)
{
    const std::map<Index, Index> across = cellsAcrossInterfaces(mesh);
    std::map<Index, Index> lumenOf;
    std::deque<Index> front;
    const auto reach = [&](Index cell, Index lumen)
    {
        if (cell >= 0 && !lumenOf.count(cell) && passes(cell))
        {
            lumenOf[cell] = lumen;
            front.push_back(cell);
        }
    };
    for (Index lumen = 0; lumen < sizeOf(lumens); ++lumen)
    {
        for (const Index cell : lumens[lumen].cells)
        {
            reach(cell, lumen);
        }
    }
    for (; !front.empty(); front.pop_front())
    {
        const Index cell = front.front();
        for (const Index n : cellFaces[cell])
        {
            const Mesh::Face face = mesh.face(n);
            reach(
                across.count(n)      ? across.at(n)
                : face.owner == cell ? face.neighbour
                                     : face.owner,
                lumenOf[cell]);
        }
    }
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
    const Mesh& mesh, const CellSampler& sampler, const FlowPlane& plane,
    double thickness)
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

    Gauge gauge{plane.name, {}, plane.normal, {}};
    double outside = 0;
    for (const auto& reached : spreadFrom(
             mesh, sampler.cellFaces,
             {lumenAt(mesh, plane.normal, plane.centre)}, inLayer))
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

double GaugeRates::of(std::size_t gauge, const std::map<Index, double>& shares)
{
    double mean = 0;
    for (const auto& [field, share] : shares)
    {
        std::vector<double>& rates = ofField_[field];
        const std::vector<Vec3> velocity =
            rates.empty() ? flow_.field(field).velocity : std::vector<Vec3>();
        for (std::size_t n = rates.size(); n < gauges_.size(); ++n)
        {
            double& rate = rates.emplace_back();
            for (const auto& [cell, area] : gauges_[n].cellAreas)
            {
                rate += area * dot(velocity[cell], gauges_[n].normal);
            }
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
        return std::min_element(
            among.begin(), among.end(),
            [&](const Gauge& a, const Gauge& b)
            { return mag(a.centre - to.centre) < mag(b.centre - to.centre); });
    };
    for (Index n = 0; n < sizeOf(gauges); ++n)
    {
        const auto found = nearest(later, earlier[n]);
        const bool isSame = found != later.end()
                            && nearest(earlier, *found) - earlier.begin() == n;
        gauges[n] =
            isSame
                ? *found
                : Gauge{
                    earlier[n].name, earlier[n].centre, earlier[n].normal, {}};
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
    if (lumens.empty())
    {
        lumens.push_back(all);
    }
    const std::map<Index, Index> lumenOf = spreadFrom(
        mesh, CellFaces(mesh), lumens,
        [&](Index cell) { return bool(inSlice[cell]); });

    std::vector<Gauge> gauges(lumens.size(), {"", {}, grid.axes.z, {}});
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
    const double voxel =
        *std::max_element(grid.spacing.begin(), grid.spacing.end());
    std::vector<Gauge> gauges;
    for (const FlowPlane& plane : planes)
    {
        // At an opening the image rings, and blood that has just entered is
        // dark. So the plane goes inwards, but not so far that it meets another
        // vessel.
        Gauge gauge;
        const double area = mag(plane.opening);
        for (const double depth :
             area > 0 ? std::vector{4.0, 3.0, 2.0, 1.0} : std::vector{0.0})
        {
            FlowPlane moved = plane;
            moved.centre +=
                (area > 0 ? depth * voxel / area : 0) * plane.opening;
            gauge =
                gaugeAt(mesh, sampler, moved, depth == 1 ? voxel : 2 * voxel);
            if (!gauge.areas.empty() && gauge.area() < 1.5 * area)
            {
                break;
            }
        }
        if (gauge.areas.empty())
        {
            warnings += text(
                "Warning: no flow is measured at ", plane.name,
                ", where the image does not hold a whole vessel.\n");
            continue;
        }
        gauges.push_back(std::move(gauge));
    }
    return gauges;
}

} // namespace mri
