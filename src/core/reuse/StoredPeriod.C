// SPDX-License-Identifier: GPL-3.0-or-later

#include "StoredPeriod.H"

#include <utility>

namespace mri
{

//- The history has settled if Mz is this near its limit
constexpr double settled = 2.5e-3;

//- Under RF spoiling a long T2 makes the history ring, and Mz can then stand
//  still for a moment while m does not. So m must change the signal by no more
//  than this.
constexpr double mostRinging = 0.03;

//- Particles are each taken to their own limit, so they may be further from it
constexpr double settledOnPaths = 1e-2;

//- If the scanner's spins reach that limit before their first sample, only the
//  error of finding it counts. That is less than this share of the distance.
constexpr double errorOfLimit = 0.25;

//- If more of a change is left after a baseline, extrapolation would magnify
//  what differs from line to line
constexpr double slowestExtrapolated = 0.6;

StoredPeriod::StoredPeriod(
    const PointSetting& setting, const Repeats& repeats,
    const HistoryStates& states)
    : domain_(setting.domain),
      repeats_(repeats),
      states_(states),
      entries_(repeats.baseline)
{
    const Domain& domain = setting.domain;
    const Index* const blocks = &repeats.blocks[repeats.first];
    const double time = domain.sequence.startTime(blocks[repeats.baseline])
                        - domain.sequence.startTime(blocks[0]);
    while (firstSample_ < domain.sequence.size()
           && !domain.sequence[firstSample_].readout)
    {
        ++firstSample_;
    }
    leftAtMost_ = std::min(std::exp(-time / setting.longestT1), 1 - 1e-6);
    leftInSlice_ = leftAtMost_;
    for (Index n = 0; n < repeats.baseline; ++n)
    {
        leftInSlice_ *=
            std::abs(std::cos(domain.sequence[blocks[n]].pulse->flipAngle()));
    }
}

double StoredPeriod::errorOnPaths(const Entry& entry) const
{
    // In twice the time, the distance falls to about its square
    const Sequence& sequence = domain_.sequence;
    const double start = sequence.startTime(repeats_.blocks[repeats_.first]);
    const bool reachLimit =
        sequence.startTime(firstSample_) - start
        >= 2 * (sequence.startTime(repeats_.blocks[entry.pulse]) - start);
    return (reachLimit ? errorOfLimit : 1) * entry.drift;
}

std::optional<Index> StoredPeriod::likelyEnd() const
{
    Index lastUnsettled = repeats_.first;
    Index last = -1;
    for (const Entry& entry : entries_)
    {
        last = std::max(last, entry.pulse);
        if (entry.pulse >= 0 && errorOnPaths(entry) > settledOnPaths)
        {
            lastUnsettled = std::max(lastUnsettled, entry.pulse);
        }
    }
    return states_.knowsDistance() && last > lastUnsettled
               ? std::optional(lastUnsettled + repeats_.period + 1)
               : std::nullopt;
}

bool StoredPeriod::wants(Index pulse) const
{
    constexpr Index mostSkipped = 8;
    const Entry& latest = *std::max_element(
        entries_.begin(), entries_.end(),
        [](const Entry& a, const Entry& b) { return a.pulse < b.pulse; });
    return !states_.knowsDistance() || latest.pulse < 0
           || errorOnPaths(latest) < 1.2 * settledOnPaths
           || pulse > latest.pulse + mostSkipped;
}

bool StoredPeriod::hasSettledOnPaths(Index pulse)
{
    // Particles lie elsewhere in each period, so no two are compared
    Index nKnown = 0;
    double largest = 0;
    for (const Entry& entry : entries_)
    {
        if (entry.pulse >= 0 && entry.pulse > pulse - repeats_.period)
        {
            ++nKnown;
            largest = std::max(largest, errorOnPaths(entry));
        }
    }
    error_ = largest;
    return largest <= settledOnPaths
           && nKnown
                  == std::count(
                      repeats_.sampled.begin(), repeats_.sampled.end(), true);
}

bool StoredPeriod::add(Index pulse, HistoryStates::Memory memory)
{
    Entry& entry = entries_[pulse % repeats_.baseline];
    const Entry earlier = std::exchange(entry, {pulse, std::move(memory)});
    if (entry.memory.distance)
    {
        // Before the first pulse that repeats, no spin knows its limit
        entry.drift = pulse > repeats_.first ? *entry.memory.distance : 1;
        return hasSettledOnPaths(pulse);
    }
    if (earlier.pulse < 0)
    {
        return false;
    }

    // Within the slice's profile: the squares of Mz, and of the change of m
    std::array<double, 2> inSlice{};
    for (std::size_t cell = 0; cell < states_.weights.size(); ++cell)
    {
        const float* const now =
            &entry.memory.values[HistoryStates::Memory::width * cell];
        const float* const then =
            &earlier.memory.values[HistoryStates::Memory::width * cell];
        const double weight = states_.widerWeights[cell];
        entry.sums[0] += weight * now[0] * now[0];
        if (earlier.sums[0] > 0)
        {
            entry.change.push_back(now[0] - then[0]);
        }
        entry.sums[1] += weight * std::pow(now[0] - then[0], 2);
        const double ofM =
            std::norm(Complex(now[1] - then[1], now[2] - then[2]));
        entry.sums[2] += weight * ofM;
        inSlice[0] += states_.weights[cell] * now[0] * now[0];
        inSlice[1] += states_.weights[cell] * ofM;
    }
    domain_.ranks.sum(inSlice.data(), sizeOf(inSlice));
    domain_.ranks.sum(entry.sums.data(), sizeOf(entry.sums));

    // Two histories that agree for a while agree from then on, so the latest
    // quarter of a baseline decides
    const Index recent = std::max(repeats_.baseline / 4, 1);
    std::array<double, 3> sums{};
    for (const Entry& other : entries_)
    {
        if (other.pulse < 0 || other.pulse <= pulse - recent)
        {
            continue;
        }
        if (other.sums[0] == 0)
        {
            return false;
        }
        std::transform(
            sums.begin(), sums.end(), other.sums.begin(), sums.begin(),
            std::plus<>());
    }
    entry.drift = std::sqrt(sums[1] / sums[0]);

    // The drift falls geometrically. What is kept is up to a period old.
    const double left =
        earlier.drift > 0
            ? std::clamp(entry.drift / earlier.drift, leftInSlice_, leftAtMost_)
            : leftAtMost_;
    double distance = entry.drift / (1 - left)
                      * (4 * repeats_.period <= repeats_.baseline ? left : 1);
    ahead_ = 0;
    if (pulse >= repeats_.first + 3 * repeats_.baseline
        && left <= slowestExtrapolated)
    {
        // The distance that remains comes of spins that settle at other rates.
        // Its factor is a rule of thumb, which errs on the safe side in an
        // aorta.
        const double ratio =
            std::min(entry.drift / (earlier.drift + 1e-100), left);
        ahead_ = ratio / (1 - ratio);
        distance *= left / 2;
    }

    // Other lines before a pulse change m, which goes into the signal untipped
    const double tip = std::max(
        std::abs(std::sin(
            domain_.sequence[repeats_.blocks[pulse]].pulse->flipAngle())),
        0.02);
    error_ = std::hypot(distance, std::sqrt(sums[2] / sums[0]) / tip);
    return distance <= settled
           && inSlice[1] <= std::pow(mostRinging * tip, 2) * inSlice[0];
}

HistoryStates::Memory StoredPeriod::like(Index pulse) const
{
    const Entry* latest = &entries_[pulse % repeats_.period];
    for (Index n = pulse % repeats_.period; n < repeats_.baseline;
         n += repeats_.period)
    {
        latest = entries_[n].pulse > latest->pulse ? &entries_[n] : latest;
    }
    Record::require(latest->pulse >= 0);
    HistoryStates::Memory limit = latest->memory;
    for (std::size_t cell = 0; cell < latest->change.size(); ++cell)
    {
        limit.values[HistoryStates::Memory::width * cell] +=
            static_cast<float>(ahead_) * latest->change[cell];
    }
    return limit;
}

double StoredPeriod::swing() const
{
    // Of the squares of Mz, and of the squares of its means over the period
    std::array<double, 2> sums{};
    std::vector<double> means(states_.weights.size());
    for (const Entry& entry : entries_)
    {
        for (std::size_t place = 0; place < means.size(); ++place)
        {
            const double Mz =
                entry.memory.values.at(HistoryStates::Memory::width * place);
            sums[0] += states_.weights[place] * Mz * Mz / sizeOf(entries_);
            means[place] += Mz / sizeOf(entries_);
        }
    }
    for (std::size_t place = 0; place < means.size(); ++place)
    {
        sums[1] += states_.weights[place] * means[place] * means[place];
    }
    domain_.ranks.sum(sums.data(), sizeOf(sums));
    return std::sqrt(std::max(1 - sums[1] / (sums[0] + 1e-100), 0.0));
}

void StoredPeriod::transfer(Record& record)
{
    record.transfer(error_);
    for (Entry& entry : entries_)
    {
        record.transfer(entry.pulse, -1, repeats_.nPulses() - 1);
        if (entry.pulse >= 0)
        {
            std::vector<float>& values = entry.memory.values;
            values.resize(
                HistoryStates::Memory::width * states_.weights.size());
            record.transfer(values.data(), values.size());
            record.transfer(entry.memory.lag);
            record.transfer(entry.sums.data(), entry.sums.size());
            record.transfer(entry.drift);
        }
    }
}

void StoredPeriod::transferChanges(Record& record)
{
    record.transfer(ahead_);
    for (Entry& entry : entries_)
    {
        bool changes = !entry.change.empty();
        record.transfer(changes);
        entry.change.resize(changes ? states_.weights.size() : 0);
        record.transfer(entry.change.data(), entry.change.size());
    }
}

void StoredPeriod::transferChecks(Record& record)
{
    for (Entry& entry : entries_)
    {
        record.transferList(entry.memory.check);
    }
}

} // namespace mri
