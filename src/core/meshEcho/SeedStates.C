// SPDX-License-Identifier: GPL-3.0-or-later

#include "SeedStates.H"

#include "BlochStep.H"
#include "numbersBelow.H"

namespace mri
{

static_assert(FindLimits::width == HistoryStates::Memory::width);

SeedStates::SeedStates(
    TracedSpins& spins, const PointLayout& layout, const PointEngine& engine)
    : HistoryStates(engine, spins.state.maxGroups),
      rows_(maxGroups_),
      rowOfSeed_(domain_.backend, layout.seeds.size()),
      limits_(
          domain_.backend,
          spins.remembers() ? Memory::width * layout.seeds.size() : 0),
      spins_(spins),
      positions_(domain_.backend, layout.seeds.positions),
      chosen_(domain_.backend, layout.seeds.size())
{
    for (Index seed = 0; seed < layout.seeds.size(); ++seed)
    {
        weights.push_back(layout.weightOf(seed));
    }
    weightsOnBackend_ = Buffer<double>(domain_.backend, weights);
    giveRowsTo(numbersBelow(nPlaces()));
}

void SeedStates::giveRowsTo(const std::vector<Index>& seeds)
{
    nRows_ = sizeOf(seeds);
    std::vector<Index> rows(nPlaces(), -1);
    for (Index row = 0; row < nRows_; ++row)
    {
        rows[seeds[row]] = row;
    }
    rowOfSeed_.upload(rows);
}

double SeedStates::bytesToCome() const
{
    // Beside its groups, of which samples seldom see more than a few, a seed
    // has its foot, its memory and a row that is recalled. Rows that pass
    // between ranks take three more forms.
    const double nRows =
        2.0 + std::min(maxGroups_, 4) + (domain_.ranks.size() > 1 ? 3 : 0);
    return spins_.bytesToCome() + 50.0 * nPlaces()
           + nRows * groupWidth * sizeof(double) * mostRows();
}

ParticleReader::Choice SeedStates::match(double duration)
{
    feet_.makeRoom(domain_.backend, nPlaces());
    spins_.particles.carry(
        positions_.view(), nPlaces(), -duration, feet_.view());
    return spins_.reader.chooseNearest(feet_.view(), nPlaces(), chosen_.data());
}

void SeedStates::take(const EchoWindow& window, const SettledView& view)
{
    takeGroups(window, view);
    const double duration =
        domain_.sequence[window.block].pulse->shape->duration();
    spins_.particles.flow.lookAhead({spins_.time(), spins_.time() + duration});
    const ParticleReader::Choice chosen = match(duration);
    for (std::size_t n = 0; n < groups.size(); ++n)
    {
        spins_.reader.pickEnvelopes(
            chosen, view.envelopes.field(), view.envelopes.hostCarriers(),
            groups[n].group, rows_[n]);
    }
    if (spins_.remembers())
    {
        spins_.reader.pick(chosen, spins_.memory(), 0, memory_);
    }
}

void SeedStates::beginRepeats()
{
    spins_.restartMemory();
}

HistoryStates::Memory SeedStates::remember() const
{
    // Echoes make the approach to the limit ring. They are stored along z for
    // part of the time, so that dies down between T2 and T1.
    const PointSetting& setting = engine_.setting();
    const Pulse& pulse = *domain_.sequence[block_].pulse;
    const double ringing =
        std::abs(std::sin(pulse.flipAngle()))
        * std::exp(
            -spins_.ageOfMemory()
            / std::sqrt(setting.longestT1 * setting.longestT2));

    std::array<double, 2> sums{};
    domain_.backend.sum(
        FindLimits{
            rowsOf(0), memory_.data(), weightsOnBackend_.data(), ringing,
            phasor(-pulse.phase), limits_.data()},
        nPlaces(), sums.data(), sizeOf(sums));
    domain_.ranks.sum(sums.data(), sizeOf(sums));
    return {
        downloadArray(domain_.backend, limits_.data(), Memory::width * nRows_),
        lag, std::sqrt(sums[1] / (sums[0] + 1e-100))};
}

void SeedStates::setCentralRows(const std::vector<double>& rows)
{
    rows_.front().makeRoom(domain_.backend, rows.size());
    rows_.front().upload(rows);
}

void SeedStates::read(
    Index n, const Places& places, Reading /*reading*/, const FieldView& values)
{
    domain_.backend.run(
        ReadSeeds{rowsOf(n), places.first, places.walkers.cell, values},
        places.count);
}

void SeedStates::transferRows(Record& record)
{
    const std::size_t size = std::size_t{groupWidth} * nRows_;
    for (std::size_t n = 0; n < groups.size(); ++n)
    {
        rows_[n].makeRoom(domain_.backend, size);
        record.transferBuffer(rows_[n], size);
    }
}

} // namespace mri
