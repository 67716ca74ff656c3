// SPDX-License-Identifier: GPL-3.0-or-later

#include "BoxSnapshots.H"

#include "eddyLaws.H"

#include <map>

namespace mri
{

namespace
{

//- The snapshots of a heartbeat are held up to this size on all ranks [bytes]
constexpr double mostOfABeat = 1e9;

Index snapshotsInABeat(const Flow& flow)
{
    Index count = 1;
    const double end = flow.heartbeat().lengthOf(0);
    for (double time = 0; !flow.live() && time < end; ++count)
    {
        time = flow.nextKnot(time);
    }
    return count;
}

//- One cell's row of a quantity
void putRow(
    const FlowField& field, const Mesh& mesh, BoxSnapshots::Quantity quantity,
    Index cell, double* row)
{
    const auto put = [row](const Vec3& v) {
        std::copy_n(std::array{v.x, v.y, v.z}.begin(), 3, row);
    };
    switch (quantity)
    {
    case BoxSnapshots::velocity:
        put(cell < sizeOf(field.velocity) ? field.velocity[cell] : Vec3{});
        break;
    case BoxSnapshots::drift:
        put(field.drift(cell));
        break;
    case BoxSnapshots::meshVelocity:
        put(field.moved[cell].velocity);
        break;
    case BoxSnapshots::displacement:
        put(field.moved[cell].centre - mesh.centre(cell));
        row[3] = field.moved[cell].volume / mesh.volume(cell);
        break;
    default:
        const Eddies eddies =
            cell < sizeOf(field.eddies) ? field.eddies[cell] : Eddies{};
        const auto numbers = eddyRow(eddies.stress, eddies.lifetime);
        std::copy(numbers.begin(), numbers.end(), row);
        row[Turbulence::viscosityInRow] =
            cell < sizeOf(field.eddyViscosity) ? field.eddyViscosity[cell] : 0;
    }
}

} // namespace

BoxSnapshots::BoxSnapshots(
    const Domain& domain, CellRoutes routes, BoxMeans means)
    : domain_(domain),
      routes_(std::move(routes)),
      means_(std::move(means)),
      nKept_(std::max(
          domain.flow.nTerms(),
          static_cast<Index>(std::min<double>(
              snapshotsInABeat(domain.flow),
              mostOfABeat / (domain.ranks.sumOf(bytesOfSnapshot()) + 1))))),
      keepsBeat_(
          !domain.flow.live() && domain.flow.period() > 0
          && nKept_ >= snapshotsInABeat(domain.flow))
{
    for (Index& cell : routes_.sent)
    {
        cell = domain.mesh.original()[cell];
    }

    // So that the time loop reads only the fields that come later
    if (!domain.flow.live())
    {
        FlowBlend first = domain.flow.at(0);
        std::fill_n(first.weights.begin(), domain.flow.nTerms(), 1);
        hold(first);
    }
}

Index BoxSnapshots::widthOf(Quantity quantity) const
{
    if (quantity == eddies)
    {
        return domain_.survey.peak.turbulent ? Turbulence::eddyWidth : 0;
    }
    return quantity == velocity || domain_.meshMoves() ? vectorWidth : 0;
}

double BoxSnapshots::bytesOfSnapshot() const
{
    double width = 0;
    for (int quantity = 0; quantity < nQuantities; ++quantity)
    {
        width += widthOf(static_cast<Quantity>(quantity));
    }
    return sizeof(double) * width * nBoxes();
}

double BoxSnapshots::bytesToCome(double nInRound) const
{
    return bytesOfSnapshot()
           * std::max(
               std::max<double>(nKept_, nInRound) - sizeOf(snapshots_), 0.0);
}

void BoxSnapshots::read(Index number, Snapshot& snapshot) const
{
    const Mesh& mesh = domain_.mesh.originalMesh();
    const RecentFields::Entry& entry = domain_.fields.get(number);
    snapshot.number = number;
    snapshot.variance = entry.variance;
    snapshot.farthest = entry.farthest;
    for (int n = 0; n < nQuantities; ++n)
    {
        const auto quantity = static_cast<Quantity>(n);
        const std::size_t width = widthOf(quantity);
        if (width == 0)
        {
            continue;
        }
        std::vector<double> sent(width * routes_.sent.size());
        for (std::size_t row = 0; row < routes_.sent.size(); ++row)
        {
            putRow(
                entry.field, mesh, quantity, routes_.sent[row],
                &sent[width * row]);
        }
        std::vector<double> received(width * routes_.nReceived());
        routes_.exchange(
            domain_.ranks, sent.data(), received.data(), widthOf(quantity));
        means_(received.data(), widthOf(quantity), snapshot.rows[n].data());
    }
}

Index BoxSnapshots::add()
{
    auto oldest = std::min_element(
        snapshots_.begin(), snapshots_.end(),
        [](const Snapshot& a, const Snapshot& b) {
            return std::pair(a.round, a.serial) < std::pair(b.round, b.serial);
        });
    if (sizeOf(snapshots_) < nKept_ || snapshots_.empty()
        || oldest->round == round_)
    {
        oldest = snapshots_.emplace(snapshots_.end());
    }
    for (int n = 0; n < nQuantities; ++n)
    {
        oldest->rows[n].resize(
            static_cast<std::size_t>(nBoxes())
            * widthOf(static_cast<Quantity>(n)));
    }
    oldest->number = -1;
    oldest->serial = ++nSerials_;
    oldest->round = round_;
    return static_cast<Index>(oldest - snapshots_.begin());
}

FlowBlend BoxSnapshots::hold(const FlowBlend& blend)
{
    FlowBlend held{{}, blend.weights};
    for (int term = 0; term < maxFlowFields; ++term)
    {
        if (blend.weights[term] == 0)
        {
            continue;
        }
        const auto found = std::find_if(
            snapshots_.begin(), snapshots_.end(),
            [&](const Snapshot& snapshot)
            { return snapshot.number == blend.fields[term]; });
        Index& place = held.fields[term];
        place = static_cast<Index>(found - snapshots_.begin());
        if (found == snapshots_.end())
        {
            place = add();
            read(blend.fields[term], snapshots_[place]);
        }
        snapshots_[place].round = round_;
    }
    return held;
}

void BoxSnapshots::anticipate(double time)
{
    if (keepsBeat_)
    {
        hold(domain_.flow.at(time));
    }
}

void BoxSnapshots::blend(
    const FlowBlend& held, Quantity quantity, std::vector<double>& rows) const
{
    rows.assign(static_cast<std::size_t>(nBoxes()) * widthOf(quantity), 0);
    for (int term = 0; term < maxFlowFields; ++term)
    {
        for (std::size_t n = 0; held.weights[term] != 0 && n < rows.size(); ++n)
        {
            rows[n] += held.weights[term]
                       * snapshots_[held.fields[term]].rows[quantity][n];
        }
    }
}

void BoxSnapshots::transfer(Record& record, std::vector<FlowBlend>& held)
{
    Index count = nBoxes();
    record.transfer(count);
    if (count != nBoxes())
    {
        throw Error("it was written between a pulse and its samples, with "
                    "other points. Put numerics/pointsPerVoxel back");
    }

    // Each snapshot follows the first blend that has it. This leads from the
    // places that were written to those here.
    std::map<Index, Index> places;
    for (FlowBlend& blend : held)
    {
        record.transfer(blend.weights.data(), blend.weights.size());
        for (int term = 0; term < maxFlowFields; ++term)
        {
            Index& place = blend.fields[term];
            if (blend.weights[term] == 0)
            {
                continue;
            }
            record.transfer(place);
            const auto [entry, isNew] = places.emplace(place, place);
            if (isNew)
            {
                entry->second = record.reading() ? add() : place;
                Snapshot& snapshot = snapshots_[entry->second];
                record.transfer(snapshot.variance);
                record.transfer(snapshot.farthest);
                for (std::vector<double>& rows : snapshot.rows)
                {
                    record.transfer(rows.data(), rows.size());
                }
            }
            place = entry->second;
        }
    }
}

} // namespace mri
