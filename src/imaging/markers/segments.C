// SPDX-License-Identifier: GPL-3.0-or-later

#include "segments.H"

#include <functional>
#include <set>

namespace mri
{
namespace
{

//- The cells that can be reached from some others without passing a gauge
std::vector<Index> cellsFrom(
    std::vector<Index> cells, const CellNeighbours& neighbours,
    const std::set<std::array<Index, 2>>& parted, std::vector<bool>& isReached)
{
    const auto reaches = [&isReached](Index cell)
    {
        const bool isNew = cell >= 0 && !isReached[cell];
        if (isNew)
        {
            isReached[cell] = true;
        }
        return isNew;
    };
    cells.erase(
        std::remove_if(cells.begin(), cells.end(), std::not_fn(reaches)),
        cells.end());
    neighbours.spread(
        cells,
        [&](Index cell, Index /*face*/, Index other)
        {
            return parted.count({cell, other}) + parted.count({other, cell})
                       == 0
                   && reaches(other);
        });
    return cells;
}

std::vector<Segment::End>
endsOf(const std::vector<bool>& holdsCell, const std::vector<Gauge>& gauges)
{
    std::vector<Segment::End> ends;
    for (std::size_t n = 0; n < gauges.size(); ++n)
    {
        std::array<bool, 2> holdsSide{};
        for (const CrossSection::Face& face : gauges[n].section.faces)
        {
            for (const int side : {0, 1})
            {
                holdsSide[side] =
                    holdsSide[side]
                    || (face.cells[side] >= 0 && holdsCell[face.cells[side]]);
            }
        }

        // A gauge on one limb of a loop has the segment on both sides
        if (holdsSide[0] != holdsSide[1])
        {
            ends.push_back({n, holdsSide[0] ? 1.0 : -1.0});
        }
    }
    return ends;
}

//- The cells that a plane cuts count in part
std::vector<float> sharesOf(
    const std::vector<bool>& holdsCell, const std::vector<Segment::End>& ends,
    const std::vector<Gauge>& gauges, const Mesh& mesh)
{
    std::vector<float> shares(holdsCell.begin(), holdsCell.end());
    for (const Segment::End& end : ends)
    {
        const Gauge& gauge = gauges[end.gauge];
        for (const Index cell : gauge.section.cells)
        {
            const double height = gauge.heightOf(mesh.centre(cell));
            const double length = std::sqrt(
                12 * dot(gauge.normal, mesh.spread(cell) * gauge.normal));
            const double before = std::clamp(0.5 - height / length, 0.0, 1.0);
            shares[cell] +=
                static_cast<float>(end.sign * (before - (height <= 0 ? 1 : 0)));
        }
    }
    return shares;
}

bool liesInImage(
    const Segment& segment, const Mesh& mesh, const VoxelAverage& average)
{
    double whole = 0;
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        whole += segment.shares[cell] * mesh.volume(cell);
    }
    double shown = 0;
    for (const VoxelAverage::Overlap& overlap : average.overlaps())
    {
        shown += segment.shares[overlap.cell] * overlap.volume;
    }
    return shown > 0.99 * whole;
}

} // namespace

std::vector<Segment> segmentsBetween(
    const std::vector<Gauge>& gauges, const Mesh& mesh,
    const FlowSurvey& survey, const VoxelAverage& average)
{
    const CellNeighbours neighbours(mesh);
    std::set<std::array<Index, 2>> parted;
    std::vector<bool> isOpen = survey.crossed;
    for (const Gauge& gauge : gauges)
    {
        for (const CrossSection::Face& face : gauge.section.faces)
        {
            parted.insert(face.cells);
            isOpen[face.number] = false;
        }
    }
    const auto leaks = [&](Index cell)
    {
        const CellFaces::Range faces = neighbours.faces[cell];
        return std::any_of(
            faces.begin(), faces.end(),
            [&](Index face)
            { return isOpen[face] && neighbours.across(cell, face) < 0; });
    };

    std::vector<Segment> segments;
    std::vector<bool> isReached(mesh.nCells());
    for (std::size_t n = 0; n < 2 * gauges.size(); ++n)
    {
        std::vector<Index> beside;
        for (const CrossSection::Face& face : gauges[n / 2].section.faces)
        {
            beside.push_back(face.cells[n % 2]);
        }
        const std::vector<Index> cells =
            cellsFrom(beside, neighbours, parted, isReached);
        std::vector<bool> holdsCell(mesh.nCells());
        for (const Index cell : cells)
        {
            holdsCell[cell] = true;
        }
        Segment segment{endsOf(holdsCell, gauges), {}};
        segment.shares = sharesOf(holdsCell, segment.ends, gauges, mesh);
        if (segment.ends.size() > 1
            && std::none_of(cells.begin(), cells.end(), leaks)
            && liesInImage(segment, mesh, average))
        {
            segments.push_back(std::move(segment));
        }
    }
    return segments;
}

} // namespace mri
