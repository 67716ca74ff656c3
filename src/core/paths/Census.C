// SPDX-License-Identifier: GPL-3.0-or-later

#include "Census.H"

namespace mri
{

//- The cells of one cube share all but the lowest six bits
static std::int64_t keyOf(const GridCells::Place& place)
{
    std::int64_t cube = 0;
    std::int64_t inCube = 0;
    for (const Index along : place)
    {
        cube = (cube << 18) + along / 4;
        inCube = 4 * inCube + along % 4;
    }
    return 64 * cube + inCube;
}

Census::Census(const GridCells& grid)
{
    for (const GridCells::Cell& cell : grid.cells)
    {
        if (cell.site == Site::fluid)
        {
            entries_.push_back({keyOf(cell.place), cell.isBorder});
        }
    }
    std::sort(
        entries_.begin(), entries_.end(),
        [](const Entry& a, const Entry& b) { return a.key < b.key; });
}

Census::Result Census::take(
    const std::vector<Vec3>& places, double inCell,
    const Communicator& ranks) const
{
    std::vector<double> counts(entries_.size());
    const auto nearest = [](double x)
    { return static_cast<Index>(std::lround(std::max(x, 0.0))); };
    for (const Vec3& place : places)
    {
        const std::int64_t key =
            keyOf({nearest(place.x), nearest(place.y), nearest(place.z)});
        const auto found = std::partition_point(
            entries_.begin(), entries_.end(),
            [key](const Entry& entry) { return entry.key < key; });
        if (found != entries_.end() && found->key == key)
        {
            ++counts[found - entries_.begin()];
        }
    }
    ranks.sum(counts.data(), sizeOf(counts));

    std::array<double, 2> found{};
    std::array<double, 2> due{1e-30, 1e-30};
    double excess = 0;
    double squaredDue = 1e-30;
    for (std::size_t n = 0; n < counts.size();)
    {
        double foundInCube = 0;
        double dueInCube = 0;
        for (const std::int64_t cube = entries_[n].key / 64;
             n < counts.size() && entries_[n].key / 64 == cube; ++n)
        {
            found[entries_[n].isBorder] += counts[n];
            due[entries_[n].isBorder] += inCell;
            foundInCube += counts[n];
            dueInCube += inCell;
        }

        // A count that is left to chance has its mean as its variance
        excess += std::pow(foundInCube - dueInCube, 2) - dueInCube;
        squaredDue += dueInCube * dueInCube;
    }
    return {
        found[1] / due[1], found[0] / due[0],
        std::sqrt(std::max(excess, 0.0) / squaredDue)};
}

} // namespace mri
