// SPDX-License-Identifier: GPL-3.0-or-later

#include "GridFlow.H"

namespace mri
{
namespace
{

constexpr Index numberOfMean = -1;

//- A flow may jump at a snapshot, so its value is taken this much before [s]
constexpr double justBefore = 4 * timeTolerance;

//- Call visit(blend, length) for pieces of an interval, whose means these are
template<class Visitor>
void forEachPiece(const Flow& flow, const Interval& times, const Visitor& visit)
{
    for (double begin = times.low; begin < times.high;)
    {
        const double knot = flow.nextKnot(begin);
        const bool isWithin =
            knot > begin + timeTolerance && knot < times.high - timeTolerance;
        const double end = isWithin ? knot : times.high;
        const std::optional<FlowBlend> mean = flow.meanOver(begin, end);
        visit(mean ? *mean : flow.at((begin + end) / 2), end - begin);
        begin = end;
    }
}

//- Of a period, or of an interval from the start [s]
double nSnapshotsIn(const Flow& flow, double time)
{
    double count = flow.nTerms();
    const double end =
        flow.period() > 0 ? std::min(time, flow.heartbeat().lengthOf(0)) : time;
    for (double now = flow.nextKnot(0); now < end; now = flow.nextKnot(now))
    {
        ++count;
    }
    return count;
}

} // namespace

GridFlow::GridFlow(
    const PathLayout& layout, const GridCells& cells, bool hasRoughFit)
    : domain_(layout.domain),
      snapshots_(domain_, layout.cells.routes, layout.boxes.means),
      fit_(
          layout.boxes, {true, hasRoughFit ? 0 : 4, &layout.boxes.spreads},
          domain_.backend),
      freeFit_(
          domain_.meshMoves()
              ? CellFit(layout.boxes, {false, 4}, domain_.backend)
              : CellFit()),
      frames_(domain_.backend, layout.boxes.frames),
      rows_(domain_.backend, vectorWidth * frames_.size()),
      modes_(domain_.backend, nFitModes * rows_.size()),
      eddies_(
          domain_.backend,
          frames_.size() * snapshots_.widthOf(BoxSnapshots::eddies)),
      integral_(projectsMeans() ? rows_.size() : 0),
      grid(layout, cells)
{
    density_ = Buffer<float>(domain_.backend, grid.density);
    shares_ = Buffer<double>(domain_.backend, grid.openings.size());
    if (domain_.meshMoves())
    {
        volumeRatios_ = placeMesh(0);
    }
}

std::size_t GridFlow::nKept() const
{
    constexpr double mostBytes = 1e9;
    const double few = 2.0 * maxFlowFields;
    return static_cast<std::size_t>(
        projectsMeans() ? 1
        : domain_.flow.period() == 0
            ? few
            : std::max(
                few, std::min(
                         nSnapshotsIn(domain_.flow, unlimited),
                         mostBytes / (3.0 * sizeof(float) * grid.nCells()))));
}

double GridFlow::bytesToCome() const
{
    const double nFields =
        domain_.flow.constant() ? 1.0 : static_cast<double>(nKept());
    return snapshots_.bytesToCome(maxFlowFields)
           + nFields * 3 * sizeof(float) * grid.nCells();
}

double GridFlow::passingBytes() const
{
    // A projection holds the fluxes, the fit, and some vectors of the solver
    return sizeof(double) * (13.5 * grid.nCells() + 1.5 * sizeOf(modes_));
}

double GridFlow::nProjections(double nMoves, double time) const
{
    return !domain_.sheared() ? 0
           : projectsMeans()  ? nMoves
                              : nSnapshotsIn(domain_.flow, time);
}

std::vector<double>
GridFlow::rowsOf(const FlowBlend& blend, BoxSnapshots::Quantity quantity)
{
    std::vector<double> rows;
    snapshots_.beginRound();
    snapshots_.blend(snapshots_.hold(blend), quantity, rows);
    return rows;
}

std::vector<double> GridFlow::driftOf(const FlowBlend& blend)
{
    return rowsOf(
        blend,
        domain_.meshMoves() ? BoxSnapshots::drift : BoxSnapshots::velocity);
}

PathGrid::Fluxes GridFlow::sample(const std::vector<double>& rows)
{
    rows_.upload(rows);
    fit_(rows_.data(), vectorWidth, modes_);
    std::vector<StateNumber> fit(modes_.size());
    modes_.download(fit.data(), fit.size());
    return grid.sample(fit);
}

void GridFlow::keep(Index number, PathGrid::Fluxes fluxes)
{
    grid.sharpen(fluxes);

    // See BlendGrid
    fluxes.push_back(0);
    if (!projected_.count(number) && projected_.size() >= nKept())
    {
        auto oldest = projected_.extract(std::min_element(
            projected_.begin(), projected_.end(),
            [](const auto& a, const auto& b)
            { return a.second.lastUse < b.second.lastUse; }));
        oldest.key() = number;
        projected_.insert(std::move(oldest));
    }
    Projected& kept = projected_[number];
    if (kept.fluxes.size() == 0)
    {
        kept.fluxes = Buffer<float>(domain_.backend, fluxes.size());
    }
    kept.fluxes.upload(fluxes);
    kept.inflows.clear();
    for (const auto& [face, sign] : grid.openings)
    {
        kept.inflows.push_back(static_cast<float>(sign) * fluxes[face]);
    }
}

const GridFlow::Projected& GridFlow::projectedOf(Index number)
{
    if (!projected_.count(number))
    {
        PathGrid::Fluxes fluxes = sample(driftOf({{number}, {1}}));
        largestCorrection = std::max(largestCorrection, grid.project(fluxes));
        keep(number, std::move(fluxes));
    }
    projected_[number].lastUse = ++nUses_;
    return projected_[number];
}

void GridFlow::putOnNodes(const Weights& weights)
{
    if (!projectsMeans() && std::exchange(onNodes_, weights) == weights)
    {
        return;
    }
    std::vector<double> totals(grid.openings.size());
    auto next = weights.begin();
    for (bool adds = false; !adds || next != weights.end(); adds = true)
    {
        BlendGrid step;
        step.density = density_.data();
        step.adds = adds;
        for (int n = 0; n < maxFlowFields && next != weights.end(); ++n, ++next)
        {
            const Projected& field = projectedOf(next->first);
            step.fields[n] = field.fluxes.data();
            step.weights[n] = static_cast<float>(next->second);
            for (std::size_t face = 0; face < totals.size(); ++face)
            {
                totals[face] += next->second * field.inflows[face];
            }
        }
        grid.blend(step, domain_.backend);
    }

    inflow = 0;
    for (double& total : totals)
    {
        total = inflow += std::max(total, 0.0);
    }
    for (double& total : totals)
    {
        total /= inflow + 1e-30;
    }
    shares_.upload(totals);
}

GridFlow::Weights GridFlow::weightsOver(const Interval& times) const
{
    Weights weights;
    forEachPiece(
        domain_.flow, times,
        [&](const FlowBlend& blend, double length)
        {
            for (int term = 0; term < maxFlowFields; ++term)
            {
                if (blend.weights[term] != 0)
                {
                    weights[blend.fields[term]] +=
                        length / times.length() * blend.weights[term];
                }
            }
        });
    return weights;
}

void GridFlow::gather(double until)
{
    if (projectsMeans())
    {
        forEachPiece(
            domain_.flow, {gathered_.high, until},
            [this](const FlowBlend& blend, double length)
            {
                const std::vector<double> rows = driftOf(blend);
                for (std::size_t n = 0; n < rows.size(); ++n)
                {
                    integral_[n] += length * rows[n];
                }
            });
    }
    gathered_.high = std::max(gathered_.high, until);
}

std::vector<double> GridFlow::placeMesh(double time)
{
    const std::vector<double> rows = rowsOf(
        domain_.flow.at(std::max(time - justBefore, 0.0)),
        BoxSnapshots::displacement);
    rows_.upload(rows);
    freeFit_(rows_.data(), vectorWidth, modes_);
    std::vector<double> ratios;
    for (std::size_t row = 0; row < rows.size(); row += vectorWidth)
    {
        ratios.push_back(rows[row + 3]);
    }
    return ratios;
}

void GridFlow::projectMean()
{
    const double length = gathered_.length();
    for (double& value : integral_)
    {
        value /= length;
    }
    PathGrid::Fluxes fluxes = sample(integral_);
    std::fill(integral_.begin(), integral_.end(), 0);

    // In the mesh at rest, the fluid is as dense as its cell has swollen
    std::vector<double> swelling;
    if (domain_.meshMoves())
    {
        const std::vector<double> before =
            std::exchange(volumeRatios_, placeMesh(gathered_.high));
        for (std::size_t box = 0; box < before.size(); ++box)
        {
            swelling.push_back((volumeRatios_[box] - before[box]) / length);
        }
        std::vector<float> density = grid.density;
        for (std::size_t cell = 0; cell < density.size(); ++cell)
        {
            const Index box = grid.boxOf(static_cast<Index>(cell));
            const auto ratio =
                static_cast<float>((before[box] + volumeRatios_[box]) / 2);
            for (float* value :
                 {&density[cell], &fluxes[3 * cell], &fluxes[3 * cell + 1],
                  &fluxes[3 * cell + 2]})
            {
                *value *= ratio;
            }
        }
        density_.upload(density);
    }
    largestCorrection =
        std::max(largestCorrection, grid.project(fluxes, swelling));
    keep(numberOfMean, std::move(fluxes));
}

void GridFlow::takeMean()
{
    if (projectsMeans())
    {
        projectMean();
    }
    putOnNodes(
        projectsMeans() ? Weights{{numberOfMean, 1}} : weightsOver(gathered_));
    gathered_.low = gathered_.high;
}

void GridFlow::lookAhead(const Interval& times)
{
    if (!projectsMeans())
    {
        putOnNodes(weightsOver(times));
        return;
    }

    // So short a way needs no projection
    keep(
        numberOfMean, sample(driftOf(domain_.flow.at(times.low + justBefore))));
    density_.upload(grid.density);
    putOnNodes({{numberOfMean, 1}});
}

void GridFlow::putDisplacement(MoveParticles& move) const
{
    move.displacement = domain_.meshMoves() ? modes_.data() : nullptr;
    move.frames = frames_.data();
}

double GridFlow::putEddies(Turbulence& term)
{
    constexpr Index width = Turbulence::eddyWidth;
    const std::vector<double> rows = rowsOf(
        domain_.flow.at(std::max(gathered_.low - justBefore, 0.0)),
        BoxSnapshots::eddies);
    eddies_.upload(rows);
    term.eddies = {eddies_.data(), width, 1, width};
    term.nEddyRows = sizeOf(frames_);
    term.largestVariance = 0;
    double viscosity = 0;
    for (std::size_t row = 0; row < rows.size(); row += width)
    {
        term.largestVariance = std::max(
            term.largestVariance, rows[row] + rows[row + 1] + rows[row + 2]);
        viscosity = std::max(viscosity, rows[row + Turbulence::viscosityInRow]);
    }
    return viscosity;
}

void GridFlow::transfer(Record& record)
{
    record.transfer(gathered_.low);
    record.transfer(gathered_.high);
    record.transfer(largestCorrection);
    record.transfer(integral_.data(), integral_.size());
    record.transfer(volumeRatios_.data(), volumeRatios_.size());
    Record::require(gathered_.low >= 0 && gathered_.length() >= 0);
}

} // namespace mri
