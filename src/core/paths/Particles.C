// SPDX-License-Identifier: GPL-3.0-or-later

#include "Particles.H"

#include "StepLimits.H"
#include "eigenTypes.H"
#include "freePrecession.H"
#include "hostFormulas.H"

#include <Eigen/LU>

namespace mri
{
namespace
{

double volumeOfCell(const GridView& grid)
{
    return std::abs(toEigen(grid.toScan).determinant());
}

//- How densely particles lie at an offset from a cell's centre. The flow
//  reaches as far as the centre of the first dry cell.
double densityAt(
    const GridCells& cells, const PathGrid& grid, const GridCells::Cell& cell,
    const Eigen::Vector3d& offset)
{
    double density = 0;
    bool flows = false;
    for (int corner = 0; corner < 8; ++corner)
    {
        GridCells::Place place = cell.place;
        double weight = 1;
        for (int axis = 0; axis < 3; ++axis)
        {
            const bool isOther = (corner >> axis) % 2 == 1;
            place[axis] += !isOther ? 0 : offset[axis] < 0 ? -1 : 1;
            weight *=
                isOther ? std::abs(offset[axis]) : 1 - std::abs(offset[axis]);
        }
        const Index other = cells.find(place);
        density += weight * (other < 0 ? 1 : grid.density[other]);
        flows = flows || (other >= 0 && grid.isWet(other));
    }
    return flows ? density : 0;
}

} // namespace

Particles::Start Particles::fill(
    const PathLayout& layout, const GridCells& cells, const PathGrid& grid,
    double nParticles)
{
    const Communicator& ranks = layout.domain.ranks;
    Start start;
    start.inCell = nParticles * volumeOfCell(grid.view()) / layout.volume;
    long nPlaced = 0;
    double due = 0;
    onHost::Dice dice(0, 0);
    for (const GridCells::Cell& cell : cells.cells)
    {
        // Each cell gets its due, but for chance in place of rounding
        due = start.inCell + dice.uniform();
        for (; due >= 1 && !cell.isBeyondOpening(); --due)
        {
            Eigen::Vector3d offset;
            for (double& part : offset)
            {
                part = dice.uniform() - 0.5;
            }
            if ((!cell.isBorder
                 || dice.uniform() < densityAt(cells, grid, cell, offset))
                && nPlaced++ % ranks.size() == ranks.rank())
            {
                const auto [i, j, k] = cell.place;
                start.places.push_back(
                    toVec3(offset + Eigen::Vector3d(i, j, k)));
            }
        }
    }

    // More are needed for those that pass the openings, and if the mesh swells
    const double spare =
        static_cast<double>(nPlaced) * (layout.domain.meshMoves() ? 1 : 0.03)
        + start.inCell * sizeOf(grid.openings);
    const long nInAll = nPlaced + std::lround(spare);
    start.count = static_cast<Index>(
        (nInAll - ranks.rank() + ranks.size() - 1) / ranks.size());
    return start;
}

Particles::Particles(const PathLayout& layout, const PathResolution& ofPaths)
    : Particles(layout, ofPaths, GridCells(layout, ofPaths.spacing))
{
}

Particles::Particles(
    const PathLayout& layout, const PathResolution& ofPaths,
    const GridCells& cells, std::optional<Start> start)
    : domain_(layout.domain),
      flow(layout, cells, ofPaths.hasRoughFit),
      census_(cells),
      inCell_(start.emplace(fill(layout, cells, flow.grid, ofPaths.nParticles))
                  .inCell),
      count_(start->count),
      arrays_(domain_, start->places, padded(count_)),
      moments_(domain_.backend, PathRule::nTicks + 1),
      back_(domain_.backend, domain_.survey.peak.turbulent ? count_ : 0),
      resolution(ofPaths),
      volume(volumeOfCell(flow.grid.view()) / inCell_),
      nInAll(domain_.ranks.sumOf(count_))
{
    back_.assign([](Index) { return Vec3{}; });
    MoveParticles stay{ruleFor(0), view()};
    flow.putDisplacement(stay);
    domain_.backend.run(stay, padded(count_));
}

bool Particles::needSorting() const
{
    // A sort costs about a quarter as much as a move
    constexpr int movesBetweenSorts = 8;
    return static_cast<long>(nMoves_) % movesBetweenSorts == 0;
}

PathRule Particles::ruleFor(double dt) const
{
    // The velocity changes little over a few cells. In a plug flow it does not
    // at all.
    constexpr float cellsInAStep = 3.5;
    return {flow.grid.view(), dt, domain_.sheared() ? 1 / cellsInAStep : 0};
}

void Particles::putMoments(
    const Clock& from, const Clock& to, MoveParticles& move)
{
    const Sequence& sequence = domain_.sequence;
    const double start = timeOf(sequence, to) - move.rule.dt;
    const Tensor3 toPlaces =
        toTensor3(toEigen(flow.grid.view().toScan).transpose());
    std::array<GradientMoments, PathRule::nTicks + 1> moments{};
    std::array<Vec3, 3> sums{};
    Clock begin = from;
    for (int tick = 1; tick <= PathRule::nTicks; ++tick)
    {
        const double time = start + move.rule.dt * tick / PathRule::nTicks;
        const Clock end = tick == PathRule::nTicks ? to
                          : time <= timeOf(sequence, from)
                              ? from
                              : clockAt(sequence, begin.block, time);

        // Simpson's rule is exact for a ramp times the square of the time
        const auto addRamp = [&](const Ramp& ramp)
        {
            for (const double along : {0.0, 0.5, 1.0})
            {
                const double share =
                    (ramp.start - start + along * ramp.duration) / move.rule.dt;
                Vec3 term =
                    (gammaProton * ramp.duration * (along == 0.5 ? 4 : 1) / 6)
                    * (toPlaces
                       * ((1 - along) * ramp.first + along * ramp.last));
                for (Vec3& moment : sums)
                {
                    moment += std::exchange(term, share * term);
                }
            }
        };
        forEachRamp(sequence, std::exchange(begin, end), end, addRamp);
        for (int order = 0; order < 3; ++order)
        {
            const auto& [x, y, z] = sums[order];
            std::copy_n(
                std::array{x, y, z}.begin(), 3, moments[tick].ofOrder[order]);
        }
    }
    moments_.upload(moments.data(), moments.size());
    move.moments = moments_.data();
    move.twist = twistBetween(sequence, from, to, start + move.rule.dt / 2);
}

void Particles::move(
    const Clock& phasesFrom, const Clock& to, AdmitParticles admit)
{
    const double end = timeOf(domain_.sequence, to);
    const double dt = end - time();
    flow.gather(end);
    flow.takeMean();

    admit.move = {ruleFor(dt), view()};
    flow.putDisplacement(admit.move);
    if (phasesFrom < to)
    {
        putMoments(phasesFrom, to, admit.move);
    }
    domain_.backend.run(admit.move, padded(count_));
    admit.serial = static_cast<std::uint64_t>(++nMoves_);
    if (flow.inflow == 0)
    {
        return;
    }

    double nAway = 0;
    domain_.backend.sum(CountAway{view().mark}, count_, &nAway, 1);
    admit.chance =
        inCell_ * flow.inflow * dt / std::max(domain_.ranks.sumOf(nAway), 1.0);
    admit.openings = flow.grid.openingsOnBackend.data();
    admit.shares = flow.shares();
    admit.nOpenings = sizeOf(flow.grid.openings);
    domain_.backend.run(admit, count_);
}

VectorsView
Particles::scatter(const Turbulence& eddies, double viscosity, double dt)
{
    // A jump should stay where the viscosity is much the same
    constexpr double cellsInAJump = 3;
    constexpr double mostJumps = 16;
    const double jump = cellsInAJump * resolution.spacing;
    const double nJumps =
        std::min(pieces(2 * viscosity * dt, jump * jump), mostJumps);
    domain_.backend.run(
        ScatterParticles{
            flow.grid.view(), view(), flow.grid.toGrid(), eddies.eddies.data,
            static_cast<int>(nJumps), dt / nJumps,
            static_cast<std::uint64_t>(nMoves_), back_.view()},
        count_);
    return back_.view();
}

void Particles::locate(
    const VectorsView& places, const VectorsView& positions) const
{
    domain_.backend.run(
        LocateParticles{flow.grid.view(), view(), places, positions}, count_);
}

Census::Result Particles::census() const
{
    const std::vector<Vec3> all =
        downloadVectors(domain_.backend, view().place, count_);
    const std::vector<GridMark> marks =
        downloadArray(domain_.backend, view().mark, count_);
    std::vector<Vec3> places;
    for (Index i = 0; i < count_; ++i)
    {
        if (marks[i].site() == Site::fluid)
        {
            places.push_back(all[i]);
        }
    }
    return census_.take(places, inCell_, domain_.ranks);
}

void Particles::carry(
    const VectorsView& from, Index count, double dt, const VectorsView& to,
    GridMark* marks) const
{
    const Tensor3 toGrid =
        toTensor3(toEigen(flow.grid.view().toScan).inverse());
    domain_.backend.run(
        CarryPlaces{ruleFor(dt), toGrid, from, to, marks}, count);
}

void Particles::transfer(Record& record)
{
    record.transfer(nMoves_);
    Record::require(nMoves_ >= 0 && nMoves_ < 1e15);
    flow.transfer(record);
    arrays_.transfer(record, flow.nBoxes());
}

} // namespace mri
