// SPDX-License-Identifier: GPL-3.0-or-later

#include "Region.H"

#include "CellPacker.H"

#include <unordered_map>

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

} // namespace

const char* obstacleInMesh(const Domain& domain, const Spins& spins)
{
    const Mesh& mesh = domain.mesh;
    std::vector<Communicator::Message> areas;
    std::vector<bool> coupled(mesh.nFaces());
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        putRecord(areas.emplace_back(), mesh.face(coupling.face).area);
        coupled[coupling.face] = true;
    }
    areas = domain.ranks.swap(mesh, areas);
    bool turns = false;
    for (std::size_t n = 0; n < areas.size(); ++n)
    {
        const Vec3 area = mesh.face(mesh.couplings()[n].face).area;
        const double* other = areas[n].data();
        turns = turns
                || (mesh.couplings()[n].cyclic
                    && mag(area + takeRecord<Vec3>(other)) > 1e-2 * mag(area));
    }

    bool entersTransverse = false;
    for (Index face = 0; spins.inflow && face < mesh.nFaces(); ++face)
    {
        if (mesh.face(face).neighbour == Mesh::boundary && !coupled[face])
        {
            const Vec3 M = spins.inflow(face);
            entersTransverse = entersTransverse || M.x != 0 || M.y != 0;
        }
    }
    if (!domain.flowing())
    {
        return nullptr;
    }
    return domain.ranks.maxOf(turns) > 0
               ? "paths cannot cross a cyclic that rotates"
           : domain.ranks.maxOf(entersTransverse) > 0
               ? "transverse magnetization enters the mesh"
               : nullptr;
}

Region::Region(
    const Domain& domain, const Spins& inRows, const SignalZone& zone,
    const Lattice& lattice, const std::vector<Bounds>& bounds)
    : backend_(domain.backend), ranks_(domain.ranks)
{
    const double reach = reachOfPaths(domain, zone);

    // A fit reaches three cells further
    double tallest = 0;
    for (const Bounds& cell : bounds)
    {
        tallest = std::max(tallest, cell.empty() ? 0 : cell.heights().length());
    }
    tallest = ranks_.maxOf(tallest);

    CellPacker packer(domain, inRows);
    std::vector<Communicator::Message> messages(ranks_.size());
    std::vector<Index> rows;
    for (int rank = 0; rank < ranks_.size(); ++rank)
    {
        const Interval fitted =
            Interval{
                lattice[lattice.firstOf(rank, ranks_.size())].position.z,
                lattice[lattice.firstOf(rank + 1, ranks_.size())].position.z}
                .widened(reach + 1e-3 * tallest);
        for (Index cell = 0; cell < sizeOf(bounds); ++cell)
        {
            const Interval heights = bounds[cell].heights();
            if (!bounds[cell].empty()
                && heights.meets(fitted.widened(3 * tallest)))
            {
                packer.pack(
                    cell, bounds[cell], heights.meets(fitted), messages[rank]);
                rows.push_back(cell);
            }
        }
        sendStart_.push_back(sizeOf(rows));
    }
    if (ranks_.size() > 1)
    {
        messages = ranks_.allToAll(messages);
    }
    unpack(messages, inRows);

    sentRows_ = Buffer<Index>(backend_, rows);
    if (ranks_.size() > 1)
    {
        packed_ = Buffer<StateNumber>(backend_, groupWidth * rows.size());
        sent_.resize(packed_.size());
        received_.resize(groupWidth * cells.size());
    }
}

void Region::unpack(
    const std::vector<Communicator::Message>& messages, const Spins& pattern)
{
    spins = pattern;
    std::vector<Property*> varying;
    spins.forEachProperty(
        [&](Property& property)
        {
            if (!std::exchange(property.values, {}).empty())
            {
                varying.push_back(&property);
            }
        });
    spins.coils.assign(spins.coils.size(), {});
    spins.initial = {};

    std::unordered_map<double, Index> numbers;
    std::vector<double> keysAcross;
    for (const Communicator::Message& message : messages)
    {
        for (const double* next = message.data();
             next != message.data() + message.size();)
        {
            const auto record = takeRecord<CellRecord>(next);
            numbers[record.key] = sizeOf(cells);
            frames.push_back(record.frame);
            cells.push_back(
                {record.bounds,
                 record.isTissue != 0,
                 record.isFitted != 0,
                 {}});
            for (Index n = 0; n < record.nFaces; ++n)
            {
                const auto face = takeRecord<FaceRecord>(next);
                keysAcross.push_back(face.across);
                faces.push_back(
                    {face.normal, dot(face.normal, face.centre), PathFace::wall,
                     face.hasDetail != 0 ? sizeOf(details) : -1});
                if (face.hasDetail != 0)
                {
                    details.push_back(face.detail);
                }
                if (face.noSlip != 0)
                {
                    cells.back().wallPoints.push_back(face.centre);
                }
            }
            faceStart.push_back(sizeOf(faces));
            for (Property* property : varying)
            {
                property->values.push_back(*next++);
            }
            for (auto& coil : spins.coils)
            {
                coil.push_back(takeRecord<Complex>(next));
            }
        }
        receiveStart_.push_back(sizeOf(cells));
    }

    // No path gets as far as a neighbour that was not sent
    for (std::size_t n = 0; n < faces.size(); ++n)
    {
        const auto found = numbers.find(keysAcross[n]);
        faces[n].across = found != numbers.end()            ? found->second
                          : keysAcross[n] == PathFace::open ? PathFace::open
                                                            : PathFace::wall;
    }
}

void Region::releaseHostCopy()
{
    const auto release = [](auto& list)
    { std::decay_t<decltype(list)>().swap(list); };
    release(cells);
    release(frames);
    release(faceStart);
    release(faces);
    release(details);
    spins = {};
}

StateNumber* Region::outbox(Buffer<StateNumber>& to, std::size_t offset) const
{
    return ranks_.size() > 1 ? packed_.data() : to.data() + offset;
}

void Region::deliver(Buffer<StateNumber>& to, std::size_t offset, Index width)
{
    if (ranks_.size() > 1)
    {
        packed_.download(sent_.data(), sentRows_.size() * width);
        ranks_.exchange(
            sent_.data(), sendStart_.data(), received_.data(),
            receiveStart_.data(), width);
        to.upload(
            received_.data(), static_cast<std::size_t>(size()) * width, offset);
    }
}

void Region::fetchGroup(
    const FieldView& field, Index group, Buffer<StateNumber>& to,
    std::size_t offset)
{
    backend_.run(
        PickGroup{field, group, sentRows_.data(), outbox(to, offset)},
        sizeOf(sentRows_));
    deliver(to, offset, groupWidth);
}

void Region::fetchVelocity(
    const Mix& velocity, Index stride, Buffer<StateNumber>& to,
    std::size_t offset, Index nComponents)
{
    const Index width = padded(nComponents, vectorWidth);
    backend_.run(
        PickVelocity{
            velocity, stride, sentRows_.data(), outbox(to, offset), nComponents,
            width},
        sizeOf(sentRows_));
    deliver(to, offset, width);
}

} // namespace mri
