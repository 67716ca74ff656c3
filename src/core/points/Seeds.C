// SPDX-License-Identifier: GPL-3.0-or-later

#include "Seeds.H"

#include "ProgressLog.H"
#include "WallCorrection.H"
#include "hostFormulas.H"
#include "sortByKeys.H"

#include <numeric>

namespace mri
{

namespace
{

//- Finds the cell that holds a place, among those whose boxes share its bin
class CellFinder
{
    const Polyhedra& region_;
    Bounds box_;

    //- Bins in a metre, and their number on each axis
    double binsPerMetre_ = 0;
    std::array<Index, 3> counts_{1, 1, 1};

    //- The cells of each bin, in compressed rows
    std::vector<Index> start_;
    std::vector<Index> cells_;

    std::array<Index, 3> binOf(const Vec3& place) const
    {
        const Vec3 r = binsPerMetre_ * (place - box_.low);
        const auto along = [&](double x, int axis)
        { return static_cast<Index>(std::clamp(x, 0.0, counts_[axis] - 1.0)); };
        return {along(r.x, 0), along(r.y, 1), along(r.z, 2)};
    }

    Index numberOf(Index i, Index j, Index k) const
    {
        return i + counts_[0] * (j + counts_[1] * k);
    }

    template<class Visitor>
    void forEachOverlap(const Visitor& visit) const
    {
        for (Index cell = 0; cell < region_.size(); ++cell)
        {
            const Bounds& bounds = region_.cells[cell].bounds;
            if (!region_.cells[cell].isFitted
                || !bounds.heights().meets(box_.heights()))
            {
                continue;
            }
            const auto first = binOf(bounds.low);
            const auto last = binOf(bounds.high);
            for (Index k = first[2]; k <= last[2]; ++k)
            {
                for (Index j = first[1]; j <= last[1]; ++j)
                {
                    for (Index i = first[0]; i <= last[0]; ++i)
                    {
                        visit(numberOf(i, j, k), cell);
                    }
                }
            }
        }
    }

public:
    CellFinder(const Polyhedra& region, const Bounds& box)
        : region_(region), box_(box)
    {
        const Vec3 size = box.size();
        binsPerMetre_ =
            std::cbrt(4.0 * region.size() / (size.x * size.y * size.z));
        const auto count = [&](double length) {
            return static_cast<Index>(std::min(length * binsPerMetre_, 511.0))
                   + 1;
        };
        counts_ = {count(size.x), count(size.y), count(size.z)};
        start_.resize(numberOf(0, 0, counts_[2]) + 1);
        forEachOverlap([this](Index bin, Index) { ++start_[bin + 1]; });
        std::partial_sum(start_.begin(), start_.end(), start_.begin());
        cells_.resize(start_.back());
        std::vector<Index> next(start_);
        forEachOverlap([&](Index bin, Index cell)
                       { cells_[next[bin]++] = cell; });
    }

    //- The cell of fluid, or else of tissue, or -1. The place is given on the
    //  axes of the zone and of the scan.
    Index find(const Vec3& inZone, const Vec3& inScan) const
    {
        const CellsView cells = region_.view();
        const auto [i, j, k] = binOf(inZone);
        const Index bin = numberOf(i, j, k);
        Index tissue = -1;
        Index nearest = -1;
        double least = unlimited;
        for (Index n = start_[bin]; n < start_[bin + 1]; ++n)
        {
            const Index cell = cells_[n];
            if (region_.cells[cell].bounds.holds(inZone))
            {
                const double excess =
                    onHost::Excess(cells, cell, inScan).distance;
                if (region_.cells[cell].isTissue)
                {
                    tissue = excess <= 0 ? cell : tissue;
                }
                else if (excess < least)
                {
                    least = excess;
                    nearest = cell;
                }
            }
        }
        if (nearest >= 0 && least > 0)
        {
            // The planes of warped faces leave gaps, which still are fluid
            const Vec3& centre = region_.frames[nearest].centre;
            const onHost::Walk walk(cells, centre, nearest, inScan - centre);
            nearest = walk.wall >= 0 || walk.exit >= 0 || !isZero(walk.shift)
                          ? -1
                          : nearest;
        }
        return nearest >= 0 ? nearest : tissue;
    }
};

//- Call visit(cell, point) for this rank's places of a lattice that lie in a
//  cell
template<class Visitor>
void forEachPoint(
    const Lattice& lattice, const CellFinder& finder, const Communicator& ranks,
    const char* title, const Visitor& visit)
{
    const long begin = lattice.firstOf(ranks.rank(), ranks.size());
    const long end = lattice.firstOf(ranks.rank() + 1, ranks.size());
    const Phase phase(title);
    for (long n = begin; n < end; ++n)
    {
        if (n % 4096 == 0)
        {
            phase.reach(
                static_cast<double>(n - begin)
                / static_cast<double>(end - begin));
        }
        const Lattice::Place place = lattice[n];
        const Index cell =
            finder.find(place.position, lattice.inScan(place.position));
        if (cell >= 0)
        {
            visit(cell, WallCorrection::Point{place, static_cast<int>(n % 2)});
        }
    }
}

} // namespace

Seeds::Seeds(
    const Lattice& lattice, const Polyhedra& region, const Communicator& ranks)
{
    const CellFinder finder(region, lattice.box);
    std::vector<WallCorrection::Point> points;
    std::vector<Index> cellOfPoint;
    forEachPoint(
        lattice, finder, ranks, "Placing the points",
        [&](Index cell, const WallCorrection::Point& point)
        {
            cellOfPoint.push_back(cell);
            points.push_back(point);
        });
    if (lattice.isCorrected)
    {
        constexpr long refinement = 8;
        WallCorrection correction(lattice);
        forEachPoint(
            lattice.refined(refinement), finder, ranks, "Measuring the fluid",
            [&](Index /*cell*/, const WallCorrection::Point& point)
            { correction.add(point); });
        correction.correct(points, ranks);
    }

    // Points of one cell read the same fit, so they are kept together
    for (const Index n : sortByKeys(cellOfPoint, region.size()).order)
    {
        const auto& [place, half, volumeInHalf] = points[n];
        positions.push_back(lattice.inScan(place.position));
        cells.push_back(cellOfPoint[n]);
        volumes.push_back(place.volume);
        halves.push_back((half == 1 ? -1 : 1) * volumeInHalf / place.volume);
    }
}

} // namespace mri
