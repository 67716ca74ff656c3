// SPDX-License-Identifier: GPL-3.0-or-later

#include "ParticleReader.H"

#include "CellPacker.H"
#include "NearestFinder.H"

namespace mri
{

ParticleReader::ParticleReader(
    const Domain& domain, const Particles& particles,
    const std::vector<Vec3>& others, double margin)
    : domain_(domain), distance_(std::cbrt(particles.volume))
{
    // No gap between the particles is as wide as this
    margin += 6 * std::max(distance_, particles.resolution.spacing);
    Bounds wanted;
    for (const Vec3& place : others)
    {
        wanted.include(place);
    }
    wanted = {
        wanted.low - Vec3{margin, margin, margin},
        wanted.high + Vec3{margin, margin, margin}};

    const Communicator& ranks = domain.ranks;
    std::vector<Communicator::Message> messages(ranks.size());
    for (Communicator::Message& message : messages)
    {
        putRecord(message, wanted);
    }
    messages = ranks.allToAll(messages);
    const Particles::InFluid own = particles.inFluid();
    const auto take = [this](int rank, Index row, Vec3 place, Vec3 position)
    {
        ranks_.push_back(rank);
        rows_.push_back(row);
        places.push_back(place);
        positions.push_back(position);
    };
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        const double* next = messages[rank].data();
        const auto bounds = takeRecord<Bounds>(next);
        messages[rank].clear();
        for (std::size_t n = 0; n < own.rows.size(); ++n)
        {
            if (bounds.holds(own.places[n]) && rank == ranks.rank())
            {
                take(rank, own.rows[n], own.places[n], own.positions[n]);
            }
            else if (bounds.holds(own.places[n]))
            {
                messages[rank].push_back(own.rows[n]);
                putRecord(messages[rank], own.places[n]);
                putRecord(messages[rank], own.positions[n]);
            }
        }
    }

    messages = ranks.allToAll(messages);
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        for (const double* next = messages[rank].data();
             next != messages[rank].data() + messages[rank].size();)
        {
            const auto row = static_cast<Index>(*next++);
            const auto place = takeRecord<Vec3>(next);
            take(rank, row, place, takeRecord<Vec3>(next));
        }
    }
}

std::vector<Index>
ParticleReader::nearestTo(const std::vector<Vec3>& others) const
{
    if (places.empty() && !others.empty())
    {
        throw Error("a part of the mesh holds no particle. Raise "
                    "numerics/particlesPerVoxel, or lower numerics/gridSize");
    }
    return NearestFinder(places, distance_)
        .find(others, domain_.backend.nHostThreads());
}

std::vector<double> ParticleReader::pickHere(
    const std::vector<Index>& rows, const FieldView& field, Index group) const
{
    const Buffer<Index> list(domain_.backend, rows);
    const Buffer<StateNumber> packed(domain_.backend, groupWidth * rows.size());
    domain_.backend.run(
        PickGroup{field, group, list.data(), packed.data()}, sizeOf(rows));
    std::vector<double> values(packed.size());
    packed.download(values.data(), values.size());
    return values;
}

std::vector<double> ParticleReader::pick(
    const std::vector<Index>& chosen, const FieldView& field, Index group) const
{
    const Communicator& ranks = domain_.ranks;
    std::vector<Communicator::Message> messages(ranks.size());
    for (const Index particle : chosen)
    {
        messages[ranks_[particle]].push_back(rows_[particle]);
    }
    if (ranks.size() == 1)
    {
        return pickHere({messages[0].begin(), messages[0].end()}, field, group);
    }
    messages = ranks.allToAll(messages);
    for (Communicator::Message& message : messages)
    {
        message = pickHere({message.begin(), message.end()}, field, group);
    }
    messages = ranks.allToAll(messages);

    std::vector<double> values;
    values.reserve(groupWidth * chosen.size());
    std::vector<std::size_t> nTaken(ranks.size());
    for (const Index particle : chosen)
    {
        const int rank = ranks_[particle];
        const double* const row = &messages[rank][groupWidth * nTaken[rank]++];
        values.insert(values.end(), row, row + groupWidth);
    }
    return values;
}

std::vector<double> ParticleReader::envelopesOf(
    const std::vector<Index>& chosen, const FieldView& field,
    const CarriersView& carriers, Index group) const
{
    std::vector<double> values = pick(chosen, field, group);
    for (std::size_t n = 0; n < chosen.size(); ++n)
    {
        const Vec3& position = positions[chosen[n]];
        const Complex own =
            group > 0 ? std::polar(1.0, dot(carriers.q[group], position)) : 1;
        const Complex common = std::polar(1.0, dot(carriers.kappa, position));
        double* value = &values[groupWidth * n];
        for (const Complex turn : {own, common * own, common * conj(own)})
        {
            const Complex envelope = turn * Complex(value[0], value[1]);
            *value++ = envelope.real();
            *value++ = envelope.imag();
        }
    }
    return values;
}

} // namespace mri
