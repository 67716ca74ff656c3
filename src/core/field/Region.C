// SPDX-License-Identifier: GPL-3.0-or-later

#include "Region.H"

#include "CellPacker.H"

#include <unordered_map>

namespace mri
{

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

double tallestOf(const std::vector<Bounds>& bounds, const Communicator& ranks)
{
    double tallest = 0;
    for (const Bounds& cell : bounds)
    {
        tallest = std::max(tallest, cell.empty() ? 0 : cell.heights().length());
    }
    return ranks.maxOf(tallest);
}

Region::Region(
    const Domain& domain, const Spins& inRows,
    const std::vector<Bounds>& bounds, const std::vector<Interval>& heights,
    double margin)
{
    const Communicator& ranks = domain.ranks;
    const double tallest = tallestOf(bounds, ranks);
    CellPacker packer(domain, inRows);
    std::vector<Communicator::Message> messages(ranks.size());
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        const Interval fitted = heights[rank].widened(1e-3 * tallest);
        for (Index cell = 0; cell < sizeOf(bounds); ++cell)
        {
            const Interval ofCell = bounds[cell].heights();
            if (!bounds[cell].empty()
                && ofCell.meets(fitted.widened(3 * tallest + margin)))
            {
                packer.pack(
                    cell, bounds[cell], ofCell.meets(fitted), messages[rank]);
                routes.sent.push_back(cell);
            }
        }
        routes.sendStart.push_back(sizeOf(routes.sent));
    }
    if (ranks.size() > 1)
    {
        messages = ranks.allToAll(messages);
    }
    unpack(messages, inRows);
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
    spins.inflow = {};

    std::unordered_map<double, Index> numbers;
    std::vector<double> keysAcross;
    for (const Communicator::Message& message : messages)
    {
        for (const double* next = message.data();
             next != message.data() + message.size();)
        {
            const auto record = takeRecord<CellRecord>(next);
            numbers[record.key] = sizeOf(cells);
            keys.push_back(record.key);
            frames.push_back(record.frame);
            cells.push_back(
                {record.bounds, record.volume, record.isTissue != 0,
                 record.isFitted != 0});
            for (Index n = 0; n < record.nFaces; ++n)
            {
                const auto face = takeRecord<FaceRecord>(next);
                keysAcross.push_back(face.across);
                addFace(
                    face.normal, {face.centre, face.area, face.noSlip != 0},
                    PathFace::wall,
                    face.hasDetail != 0 ? &face.detail : nullptr);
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
        routes.receiveStart.push_back(sizeOf(cells));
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

} // namespace mri
