// SPDX-License-Identifier: GPL-3.0-or-later

#include "SeedStates.H"

#include <numeric>

namespace mri
{

SeedStates::SeedStates(
    TracedSpins& spins, const PointLayout& layout, const PointEngine& engine)
    : HistoryStates(engine, spins.state.maxGroups),
      spins_(spins),
      positions_(layout.seeds.positions),
      seeds_(positions_.size())
{
    std::iota(seeds_.begin(), seeds_.end(), 0);
    for (const Index seed : seeds_)
    {
        weights.push_back(layout.weightOf(seed));
    }
}

double SeedStates::bytesToCome() const
{
    // A seed is traced back, and its rows pass through several forms. Samples
    // seldom see more than a few groups.
    const double nRows = 4.0 + std::min(maxGroups_, 4);
    return spins_.bytesToCome()
           + (250 + nRows * groupWidth * sizeof(double)) * sizeOf(seeds_);
}

ParticleReader SeedStates::match(double duration, std::vector<Index>& chosen)
{
    std::vector<Vec3> feet = positions_;
    spins_.particles.carry(feet, -duration);
    ParticleReader reader(domain_, spins_.particles, feet);
    chosen = reader.nearestTo(feet);
    return reader;
}

void SeedStates::take(const EchoWindow& window, const SettledView& view)
{
    takeGroups(window, view);
    const double duration =
        domain_.sequence[window.block].pulse->shape->duration();
    spins_.particles.flow.lookAhead({spins_.time(), spins_.time() + duration});
    std::vector<Index> chosen;
    const ParticleReader reader = match(duration, chosen);
    rows_.clear();
    for (const PickedGroup& parts : groups)
    {
        rows_.push_back(reader.envelopesOf(
            chosen, view.envelopes.field(), view.envelopes.hostCarriers(),
            parts.group));
    }
    if (spins_.remembers())
    {
        memory_ = reader.pick(chosen, spins_.memory(), 0);
    }
}

void SeedStates::beginRepeats()
{
    spins_.restartMemory();
}

HistoryStates::Memory SeedStates::remember() const
{
    Memory memory = HistoryStates::remember();

    // Echoes make the approach to the limit ring. They are stored along z for
    // part of the time, so that dies down between T2 and T1.
    const PointSetting& setting = engine_.setting();
    const double flipAngle = domain_.sequence[block_].pulse->flipAngle();
    const double ringing =
        std::abs(std::sin(flipAngle))
        * std::exp(
            -spins_.ageOfMemory()
            / std::sqrt(setting.longestT1 * setting.longestT2));

    // Weighted sums of the squares of Mz and of its distance from the limit
    std::array<double, 2> sums{};
    for (std::size_t n = 0; n < seeds_.size(); ++n)
    {
        // Mz = left first + (1 - left) limit, if the spin's past before the
        // memory began was like its past since
        float& Mz = memory.values[Memory::width * n];
        const double left = std::min(memory_[groupWidth * n], 0.999);
        const double first = memory_[groupWidth * n + 1];
        const double limit =
            std::clamp((Mz - left * first) / (1 - left), Mz - 1.0, Mz + 1.0);
        const double rung = first != 0 ? ringing * (first - limit) : 0;
        sums[0] += weights[seeds_[n]] * limit * limit;
        sums[1] += weights[seeds_[n]] * (std::pow(Mz - limit, 2) + rung * rung);
        Mz = static_cast<float>(limit);
    }
    domain_.ranks.sum(sums.data(), sizeOf(sums));
    memory.distance = std::sqrt(sums[1] / (sums[0] + 1e-100));
    return memory;
}

void SeedStates::read(
    Index n, const Places& places, Reading /*reading*/, const FieldView& values)
{
    Backend& backend = domain_.backend;
    std::vector<Index> boxes(places.count);
    std::vector<StateNumber> numbers(groupWidth * boxes.size());
    if (boxes.empty())
    {
        return;
    }
    backend.download(
        boxes.data(), places.walkers.cell, boxes.size() * sizeof(Index));

    FieldView onHost = values;
    onHost.data = numbers.data();
    for (auto seed =
             std::lower_bound(seeds_.begin(), seeds_.end(), places.first);
         seed != seeds_.end() && *seed < places.first + places.count; ++seed)
    {
        const Index point = *seed - places.first;
        const double* const row =
            &rows_[n][groupWidth * (seed - seeds_.begin())];
        for (Index part = 0; boxes[point] >= 0 && part < groupWidth; ++part)
        {
            *onHost.at(point, part) = row[part];
        }
    }
    backend.upload(
        values.data, numbers.data(), numbers.size() * sizeof(StateNumber));
}

void SeedStates::transferRows(Record& record)
{
    rows_.resize(groups.size());
    for (std::vector<double>& rows : rows_)
    {
        rows.resize(groupWidth * seeds_.size());
        record.transfer(rows.data(), rows.size());
    }
}

} // namespace mri
