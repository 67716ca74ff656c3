// SPDX-License-Identifier: GPL-3.0-or-later

#include "ParticleReader.H"

#include "CellPacker.H"

namespace mri
{

ParticleReader::ParticleReader(const Domain& domain, const Particles& particles)
    : domain_(domain),
      particles_(particles),
      places_(domain.backend, particles.count()),
      positions_(domain.backend, domain.meshMoves() ? particles.count() : 0),
      finder_(
          domain.backend, particles.flow.grid.view().origin,
          std::cbrt(particles.volume), particles.count())
{
}

void ParticleReader::collect(
    const VectorsView& others, Index count, double margin)
{
    count_ = particles_.count();
    particles_.locate(places_.view(), positions_.view());
    if (domain_.ranks.size() == 1)
    {
        return;
    }

    // No gap between the particles is as wide as this
    margin +=
        6
        * std::max(std::cbrt(particles_.volume), particles_.resolution.spacing);
    Bounds wanted;
    for (const Vec3& place : downloadVectors(domain_.backend, others, count))
    {
        wanted.include(place);
    }
    exchange(
        {wanted.low - Vec3{margin, margin, margin},
         wanted.high + Vec3{margin, margin, margin}});
}

void ParticleReader::exchange(const Bounds& wanted)
{
    const Communicator& ranks = domain_.ranks;
    Backend& backend = domain_.backend;
    std::vector<Communicator::Message> messages(ranks.size());
    for (Communicator::Message& message : messages)
    {
        putRecord(message, wanted);
    }
    messages = ranks.allToAll(messages);

    std::vector<Vec3> atRest = downloadVectors(backend, places(), count_);
    std::vector<Vec3> inSpace =
        downloadVectors(backend, positions(), domain_.meshMoves() ? count_ : 0);
    for (Communicator::Message& message : messages)
    {
        const double* next = message.data();
        const auto bounds = takeRecord<Bounds>(next);
        message.clear();
        for (Index row = 0; row < count_; ++row)
        {
            if (!bounds.holds(atRest[row]))
            {
                continue;
            }
            message.push_back(row);
            putRecord(message, atRest[row]);
            if (domain_.meshMoves())
            {
                putRecord(message, inSpace[row]);
            }
        }
    }
    messages = ranks.allToAll(messages);

    ranks_.clear();
    rows_.clear();
    atRest.clear();
    inSpace.clear();
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        for (const double* next = messages[rank].data();
             next != messages[rank].data() + messages[rank].size();)
        {
            ranks_.push_back(rank);
            rows_.push_back(static_cast<Index>(*next++));
            atRest.push_back(takeRecord<Vec3>(next));
            if (domain_.meshMoves())
            {
                inSpace.push_back(takeRecord<Vec3>(next));
            }
        }
    }
    count_ = sizeOf(atRest);
    places_.assign(backend, atRest);
    positions_.assign(backend, inSpace);
}

ParticleReader::Choice ParticleReader::chooseNearest(
    const VectorsView& others, Index count, Index* nearest)
{
    collect(others, count);
    finder_.sort(places(), count_);
    if (finder_.empty() && count > 0)
    {
        throw Error("a part of the mesh holds no particle. Raise "
                    "numerics/particlesPerVoxel, or lower numerics/gridSize");
    }
    finder_.find(others, count, nearest);
    return {nearest, count};
}

std::vector<double> ParticleReader::pickHere(
    const std::vector<Index>& rows, const FieldView& field, Index group) const
{
    const Buffer<Index> list(domain_.backend, rows);
    const Buffer<StateNumber> packed(domain_.backend, groupWidth * rows.size());
    domain_.backend.run(
        PickGroup{field, group, list.data(), packed.data()}, sizeOf(rows));
    return packed.values();
}

void ParticleReader::pick(
    const Choice& chosen, const FieldView& field, Index group,
    Buffer<StateNumber>& packed) const
{
    const Communicator& ranks = domain_.ranks;
    packed.makeRoom(domain_.backend, std::size_t{groupWidth} * chosen.count);
    if (ranks.size() == 1)
    {
        domain_.backend.run(
            PickGroup{field, group, chosen.numbers, packed.data()},
            chosen.count);
        return;
    }

    const std::vector<Index> numbers =
        downloadArray(domain_.backend, chosen.numbers, chosen.count);
    std::vector<Communicator::Message> messages(ranks.size());
    for (const Index particle : numbers)
    {
        messages[ranks_[particle]].push_back(rows_[particle]);
    }
    messages = ranks.allToAll(messages);
    for (Communicator::Message& message : messages)
    {
        message = pickHere({message.begin(), message.end()}, field, group);
    }
    messages = ranks.allToAll(messages);

    std::vector<double> values;
    values.reserve(groupWidth * numbers.size());
    std::vector<std::size_t> nTaken(ranks.size());
    for (const Index particle : numbers)
    {
        const int rank = ranks_[particle];
        const double* const row = &messages[rank][groupWidth * nTaken[rank]++];
        values.insert(values.end(), row, row + groupWidth);
    }
    packed.upload(values);
}

void ParticleReader::pickEnvelopes(
    const Choice& chosen, const FieldView& field, const CarriersView& carriers,
    Index group, Buffer<StateNumber>& packed) const
{
    pick(chosen, field, group, packed);
    domain_.backend.run(
        UnwindGroup{
            packed.data(), chosen.numbers, positions(), carriers.q[group],
            carriers.kappa},
        chosen.count);
}

} // namespace mri
