// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointLayout.H"

#include "CellPacker.H"
#include "Error.H"
#include "eigenTypes.H"

namespace mri
{

namespace
{

//- How far along the normal a spin can get from where it is at a pulse's end
//  [m]
double reachOfPaths(const Domain& domain, const SignalZone& zone)
{
    const auto& couplings = domain.mesh.couplings();
    const bool hasCyclics = std::any_of(
        couplings.begin(), couplings.end(),
        [](const Mesh::Coupling& coupling) { return coupling.cyclic; });
    if (domain.flow.live() || domain.ranks.maxOf(hasCyclics) > 0)
    {
        return unlimited;
    }

    // A fit may pass the cells' peak, and transport lags by under a step
    const FlowMeasures& peak = domain.survey.peak;
    const double lag = std::min(
        peak.meanRate > 0 ? 1 / peak.meanRate : 0, domain.sequence.duration());
    return 1.25 * dot(cmptMag(zone.axes.z), peak.driftSpeed)
           * (zone.longestWindow + lag);
}

//- Where along the normal each rank's paths may go, and `more` beyond [m]
std::vector<Interval> heightsOfRanks(
    const Domain& domain, const SignalZone& zone, const Lattice& lattice,
    double more)
{
    const double reach = reachOfPaths(domain, zone) + more;
    const int nRanks = domain.ranks.size();
    std::vector<Interval> heights(nRanks);
    for (int rank = 0; rank < nRanks; ++rank)
    {
        heights[rank] =
            Interval{
                lattice[lattice.firstOf(rank, nRanks)].position.z,
                lattice[lattice.firstOf(rank + 1, nRanks)].position.z}
                .widened(reach);
    }
    return heights;
}

//- Zero if the cells are to stay as they are [m]
double usualEdgeOfBoxes(const Domain& domain, const SignalZone& zone)
{
    // A box is half of the smallest voxel
    const double ofVoxel = pi / (2 * maxMag(zone.detail) + 1e-30);

    // A scan with large voxels, or with none, still sees the velocity's
    // profile. So the mesh is never made coarser than this many cells.
    constexpr double fewestBoxes = 3e4;
    const double cell = stretchOf((1.0 / 12) * domain.measures.sizeSquared)
                            .selfadjointView<Eigen::Lower>()
                            .eigenvalues()
                            .minCoeff();
    const double ofMesh =
        cell * std::cbrt(domain.measures.nCells / fewestBoxes);

    // Smaller boxes would not halve the number of cells
    constexpr double leastCellsAcrossBox = 1.26;
    const double edge = std::min(ofVoxel, ofMesh);
    return edge > leastCellsAcrossBox * cell ? edge : 0;
}

//- The cells that the paths meet, or those that the boxes need
Region regionOf(
    const Domain& domain, const Spins& inRows,
    const std::vector<Bounds>& bounds, const PointLayout& layout, bool forBoxes)
{
    // A path may stray into the next box, and that one's fit reaches three
    // further. All must be whole, or they would depend on the ranks.
    const double box = forBoxes && layout.grid.edge > 0
                           ? layout.grid.edge + tallestOf(bounds, domain.ranks)
                           : 0;
    return {
        domain, inRows, bounds,
        heightsOfRanks(domain, layout.zone, layout.lattice, box), 5 * box};
}

std::vector<Index> boxesOfRegion(const PointLayout& layout)
{
    if (!layout.wider)
    {
        return layout.boxes.means.boxOf;
    }
    KeyTable boxOfKey;
    for (Index cell = 0; cell < layout.wider->size(); ++cell)
    {
        boxOfKey.set(layout.wider->keys[cell], layout.boxes.means.boxOf[cell]);
    }
    std::vector<Index> boxes;
    boxes.reserve(layout.region.size());
    for (const double key : layout.region.keys)
    {
        boxes.push_back(boxOfKey.find(key));
        if (boxes.back() < 0)
        {
            throw Error("a cell that the points can meet lies in no box");
        }
    }
    return boxes;
}

} // namespace

BoxGrid boxGridFor(const Domain& domain, const SignalZone& zone)
{
    // Spins of one box may drift apart by this much before their samples [rad]
    constexpr double phaseInBox = 0.1;
    const double asked = domain.numerics.boxSize;
    return {
        zone.axes, asked > 0 ? asked : usualEdgeOfBoxes(domain, zone),
        phaseInBox / (twoPi * (zone.longestWindow + 1e-30))};
}

PointLayout::PointLayout(
    const Domain& domain, const Spins& inRows,
    const std::vector<Bounds>& bounds, SignalZone ofSignal, Lattice ofPoints,
    bool fitsCells)
    : zone(std::move(ofSignal)),
      lattice(std::move(ofPoints)),
      grid(boxGridFor(domain, zone)),
      region(regionOf(domain, inRows, bounds, *this, !fitsCells)),
      seeds(lattice, region, domain.ranks),
      wider(
          fitsCells && grid.edge > 0
              ? std::optional(regionOf(domain, inRows, bounds, *this, true))
              : std::nullopt),
      boxes(cellsOfBoxes(), grid, domain.survey.holdsMeans),
      boxOfCell(boxesOfRegion(*this))
{
}

} // namespace mri
