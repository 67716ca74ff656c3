// SPDX-License-Identifier: GPL-3.0-or-later

#include "Region.H"

#include "CellPacker.H"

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

class Region::Unpacker
{
    Region& region_;
    std::vector<Property*> varying_;
    KeyTable numbers_;

    //- For each face; see FaceRecord::across
    std::vector<double> keysAcross_;

public:
    Unpacker(Region& region, const Spins& pattern) : region_(region)
    {
        Spins& spins = region.spins;
        spins = pattern;
        spins.forEachProperty(
            [&](Property& property)
            {
                if (!std::exchange(property.values, {}).empty())
                {
                    varying_.push_back(&property);
                }
            });
        spins.coils.assign(spins.coils.size(), {});
        spins.initial = {};
        spins.inflow = {};
    }

    //- Arrays that grow as they are filled are for a moment held twice
    void reserve(std::size_t nCells, std::size_t nFaces)
    {
        region_.keys.reserve(nCells);
        region_.frames.reserve(nCells);
        region_.cells.reserve(nCells);
        region_.faces.reserve(nFaces);
        region_.shapes.reserve(nFaces);
        keysAcross_.reserve(nFaces);
    }

    void add(const Communicator::Message& message)
    {
        for (const double* next = message.data();
             next != message.data() + message.size();)
        {
            const auto record = takeRecord<CellRecord>(next);
            numbers_.set(record.key, region_.size());
            region_.keys.push_back(record.key);
            region_.frames.push_back(record.frame);
            region_.cells.push_back(
                {record.bounds, record.volume, record.isTissue != 0,
                 record.isFitted != 0});
            for (Index n = 0; n < record.nFaces; ++n)
            {
                const auto face = takeRecord<FaceRecord>(next);
                keysAcross_.push_back(face.across);
                region_.addFace(
                    face.normal, {face.centre, face.area, face.noSlip != 0},
                    PathFace::wall,
                    face.hasDetail != 0 ? &face.detail : nullptr);
            }
            region_.faceStart.push_back(sizeOf(region_.faces));
            for (Property* property : varying_)
            {
                property->values.push_back(*next++);
            }
            for (auto& coil : region_.spins.coils)
            {
                coil.push_back(takeRecord<Complex>(next));
            }
        }
    }

    //- No path gets as far as a neighbour that was not sent
    void joinFaces()
    {
        for (std::size_t n = 0; n < keysAcross_.size(); ++n)
        {
            const Index found = numbers_.find(keysAcross_[n]);
            region_.faces[n].across = found >= 0 ? found
                                      : keysAcross_[n] == PathFace::open
                                          ? PathFace::open
                                          : PathFace::wall;
        }
    }
};

Region::Region(
    const Domain& domain, const Spins& inRows,
    const std::vector<Bounds>& bounds, const std::vector<Interval>& heights,
    double margin)
{
    const Communicator& ranks = domain.ranks;
    const double tallest = tallestOf(bounds, ranks);
    const auto fittedOn = [&](int rank)
    { return heights[rank].widened(1e-3 * tallest); };
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        const Interval reached = fittedOn(rank).widened(3 * tallest + margin);
        for (Index cell = 0; cell < sizeOf(bounds); ++cell)
        {
            if (!bounds[cell].empty() && bounds[cell].heights().meets(reached))
            {
                routes.sent.push_back(cell);
            }
        }
        routes.sendStart.push_back(sizeOf(routes.sent));
    }

    CellPacker packer(domain, inRows);
    const auto pack = [&](int rank, Index n, Communicator::Message& message)
    {
        const Bounds& ofCell = bounds[routes.sent[n]];
        packer.pack(
            routes.sent[n], ofCell, ofCell.heights().meets(fittedOn(rank)),
            message);
    };
    std::vector<Communicator::Message> messages(ranks.size());
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        for (Index n = routes.sendStart[rank];
             rank != ranks.rank() && n < routes.sendStart[rank + 1]; ++n)
        {
            pack(rank, n, messages[rank]);
        }
    }
    messages = ranks.allToAll(messages);

    // A rank's own cells pass one by one, so that no second copy is held
    const Index firstOwn = routes.sendStart[ranks.rank()];
    const Index endOfOwn = routes.sendStart[ranks.rank() + 1];
    std::size_t nOwnFaces = 0;
    for (Index n = firstOwn; n < endOfOwn; ++n)
    {
        nOwnFaces += packer.mostFacesOf(routes.sent[n]);
    }
    Unpacker unpacker(*this, inRows);
    unpacker.reserve(endOfOwn - firstOwn, nOwnFaces);
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        unpacker.add(std::exchange(messages[rank], {}));
        for (Index n = firstOwn; rank == ranks.rank() && n < endOfOwn; ++n)
        {
            messages[rank].clear();
            pack(rank, n, messages[rank]);
            unpacker.add(messages[rank]);
        }
        routes.receiveStart.push_back(size());
    }
    unpacker.joinFaces();
}

} // namespace mri
