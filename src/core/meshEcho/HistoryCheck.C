// SPDX-License-Identifier: GPL-3.0-or-later

#include "HistoryCheck.H"

#include "PathHistory.H"

#include <map>

namespace mri
{

//- A remembered seed has its number and its factor before its values
constexpr std::size_t numbersOfSeed = 2 + HistoryStates::Memory::width;

std::unique_ptr<HistoryCheck> HistoryCheck::make(
    History& history, const Spins& spins, const PointLayout& layout,
    const PointEngine& engine, std::string& obstacle)
{
    const Domain& domain = history.domain();
    if (!hasHistoryToCheck(domain))
    {
        return nullptr;
    }

    // While it is set up, each rank holds the whole mesh
    constexpr double mostCellsOnAllRanks = 3e7;
    const char* const reason =
        !domain.numerics.checksHistory ? "numerics/checkHistory is off"
        : history.isOnMesh()
                && domain.measures.nCells * domain.ranks.size()
                       > mostCellsOnAllRanks
            ? "the mesh is too large"
            : obstacleToParticles(domain, spins);
    if (reason)
    {
        obstacle = reason;
        return nullptr;
    }
    std::unique_ptr<TracedSpins> sample;
    if (auto* const paths = dynamic_cast<PathHistory*>(&history))
    {
        sample = paths->takeSample();
    }
    else
    {
        const PathLayout fluid(domain, spins, layout.zone);
        sample = std::make_unique<TracedSpins>(
            fluid, PathResolution::ofCheck(fluid, false), spins);
    }
    return std::unique_ptr<HistoryCheck>(
        new HistoryCheck(std::move(sample), layout, engine));
}

HistoryCheck::HistoryCheck(
    std::unique_ptr<TracedSpins> spins, const PointLayout& layout,
    const PointEngine& engine)
    : SeedStates(*spins, layout, engine),
      ownSpins_(std::move(spins)),
      volumes_(layout.seeds.volumes),
      halves_(layout.seeds.halves)
{
    const Lattice& lattice = layout.lattice;
    const Communicator& ranks = domain_.ranks;
    heights_ = {
        lattice[lattice.firstOf(ranks.rank(), ranks.size())].position.z,
        lattice[lattice.firstOf(ranks.rank() + 1, ranks.size())].position.z};

    double volume = 0;
    for (Index seed = 0; seed < nPlaces(); ++seed)
    {
        if (!layout.region.cells[layout.seeds.cells[seed]].isTissue)
        {
            inFluid_.push_back(seed);
            fluidPositions_.push_back(layout.seeds.positions[seed]);
            volume = std::max(volume, volumes_[seed]);
        }
    }
    fluidOnBackend_.assign(domain_.backend, fluidPositions_);
    finder_.emplace(
        domain_.backend, spins_.particles.flow.grid.view().origin,
        std::cbrt(volume + 1e-30), sizeOf(inFluid_));
    finder_->sort(fluidOnBackend_.view(), sizeOf(inFluid_));
    applySample();
}

ParticleReader::Choice HistoryCheck::match(double duration)
{
    Backend& backend = domain_.backend;
    ParticleReader& reader = spins_.reader;
    const double travel = std::sqrt(3) * domain_.peakSpeed() * duration;
    reader.collect(positions_.view(), nPlaces(), travel);
    const VectorBuffer carried(backend, reader.count());
    const Buffer<GridMark> carriedMarks(backend, reader.count());
    spins_.particles.carry(
        reader.places(), reader.count(), duration, carried.view(),
        carriedMarks.data());
    const std::vector<Vec3> ends =
        downloadVectors(backend, carried.view(), reader.count());
    const std::vector<GridMark> marks = carriedMarks.values();

    std::vector<Index> particles;
    std::vector<Vec3> places;
    for (Index n = 0; n < sizeOf(ends) && !inFluid_.empty(); ++n)
    {
        const double height = dot(ends[n], engine_.setting().zone.axes.z);
        if (marks[n].site() == Site::fluid && height >= heights_.low
            && height < heights_.high)
        {
            particles.push_back(n);
            places.push_back(ends[n]);
        }
    }

    // If several meet at a seed, the nearest stands for all
    struct Match
    {
        Index particle = 0;
        double distance = unlimited;
        double count = 0;
    };

    std::map<Index, Match> matches;
    const std::vector<Index> nearest = finder_->find(places);
    for (std::size_t n = 0; n < places.size(); ++n)
    {
        const Index seed = inFluid_[nearest[n]];
        const double distance = mag(places[n] - fluidPositions_[nearest[n]]);
        Match& best = matches[seed];
        best = {
            distance < best.distance ? particles[n] : best.particle,
            std::min(distance, best.distance), best.count + 1};
    }
    seeds_.clear();
    factors_.clear();
    std::vector<Index> chosen;
    for (const auto& [seed, best] : matches)
    {
        seeds_.push_back(seed);
        chosen.push_back(best.particle);
        factors_.push_back(
            best.count * spins_.particles.volume / volumes_[seed]);
    }
    applySample();
    chosen_.upload(chosen);
    return {chosen_.data(), sizeOf(chosen)};
}

void HistoryCheck::applySample()
{
    giveRowsTo(seeds_);
    for (std::vector<double>& list : factors)
    {
        list.assign(volumes_.size(), 0);
    }
    for (std::size_t n = 0; n < seeds_.size(); ++n)
    {
        factors[0][seeds_[n]] = factors_[n];
        factors[1][seeds_[n]] = factors_[n] * halves_[seeds_[n]];
    }
}

void HistoryCheck::take(const EchoWindow& window)
{
    take(window, spins_.view());
}

std::vector<double> HistoryCheck::rememberSample() const
{
    // The count comes first, so that no sample is an empty list
    const std::vector<float> values = remember().values;
    std::vector<double> sample{1.0 * sizeOf(seeds_)};
    for (std::size_t n = 0; n < seeds_.size(); ++n)
    {
        const float* const row = &values[Memory::width * n];
        sample.insert(sample.end(), {1.0 * seeds_[n], factors_[n]});
        sample.insert(sample.end(), row, row + Memory::width);
    }
    return sample;
}

void HistoryCheck::recallSample(const std::vector<double>& sample)
{
    seeds_.clear();
    factors_.clear();
    Memory memory;
    for (std::size_t n = 1; n + numbersOfSeed <= sample.size();
         n += numbersOfSeed)
    {
        Record::require(sample[n] >= 0 && sample[n] < sizeOf(volumes_));
        seeds_.push_back(static_cast<Index>(sample[n]));
        factors_.push_back(sample[n + 1]);
        memory.values.insert(
            memory.values.end(), &sample[n + 2],
            &sample[n + 2] + Memory::width);
    }
    Record::require(std::is_sorted(seeds_.begin(), seeds_.end()));
    applySample();
    recall(std::move(memory));
}

void HistoryCheck::transferRows(Record& record)
{
    record.transferList(factors_);
    seeds_.resize(factors_.size());
    Index least = 0;
    for (Index& seed : seeds_)
    {
        record.transfer(seed, least, sizeOf(volumes_) - 1);
        least = seed + 1;
    }
    applySample();
    SeedStates::transferRows(record);
}

bool HistoryCheck::transferSpins(Record& record)
{
    SpinState& state = spins_.state;
    const std::array ours{
        spins_.particles.count(), spins_.particles.flow.nBoxes(),
        spins_.particles.flow.grid.nCells(), sizeOf(volumes_)};
    std::array stored = ours;
    std::vector<Vec3> carriers = state.envelopes.q();
    record.transfer(stored.data(), stored.size());
    record.transferList(carriers);
    if (domain_.ranks.maxOf(
            stored != ours || sizeOf(carriers) > state.maxGroups)
        > 0)
    {
        for (double unused = 0; !record.exhausted();)
        {
            record.transfer(unused);
        }
        return false;
    }
    Record::require(!carriers.empty());
    state.envelopes.setCarriers(carriers);
    record.transfer(state.envelopes.kappa);
    record.transfer(state.coherences.record.referencePower);
    state.envelopes.transferRows(record);
    state.transferTerms(record);
    spins_.transfer(record);
    return true;
}

} // namespace mri
