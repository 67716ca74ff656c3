// SPDX-License-Identifier: GPL-3.0-or-later

#include "Neighbours.H"

namespace mri
{

Communicator::Message toMessage(const std::vector<CellVector>& list)
{
    Communicator::Message message;
    for (const auto& [id, v] : list)
    {
        message.insert(
            message.end(), {1.0 * id.rank, 1.0 * id.cell, v.x, v.y, v.z});
    }
    return message;
}

std::vector<CellVector> fromMessage(const Communicator::Message& message)
{
    std::vector<CellVector> list;
    for (auto item = message.begin(); item != message.end(); item += 5)
    {
        list.push_back(
            {{static_cast<int>(item[0]), static_cast<Index>(item[1])},
             {item[2], item[3], item[4]}});
    }
    return list;
}

Neighbours::Neighbours(
    const Mesh& mesh, const CellFaces& cellFaces, const Communicator& ranks)
    : mesh_(mesh), cellFaces_(cellFaces), rank_(ranks.rank())
{
    std::vector<Communicator::Message> ours;
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        const Mesh::Face face = mesh.face(coupling.face);
        const CellId id = idOf(face.owner);
        const Vec3 sizes{
            mesh.volume(face.owner), 1.0 * cellFaces[face.owner].size(), 0};
        ours.push_back(toMessage(
            {{id, mesh.centre(face.owner)}, {id, face.centre}, {id, sizes}}));
    }

    const std::vector<Communicator::Message> theirs = ranks.swap(mesh, ours);
    for (Index i = 0; i < sizeOf(theirs); ++i)
    {
        const Mesh::Coupling& coupling = mesh.couplings()[i];
        const std::vector<CellVector> facts = fromMessage(theirs[i]);
        const Vec3& sizes = facts[2].vector;
        coupled_[coupling.face] = {
            facts[0].id,
            facts[0].vector,
            sizes.x,
            static_cast<Index>(sizes.y),
            i,
            coupling.cyclic,
            facts[1].vector - mesh.face(coupling.face).centre};
    }
}

std::optional<Neighbours::Cell> Neighbours::across(Index cell, Index face) const
{
    const Mesh::Face sides = mesh_.face(face);
    if (sides.neighbour >= 0)
    {
        const Index other = sides.owner == cell ? sides.neighbour : sides.owner;
        return Cell{
            idOf(other),
            mesh_.centre(other),
            mesh_.volume(other),
            cellFaces_[other].size(),
            -1,
            false,
            {}};
    }
    const auto found = coupled_.find(face);
    return found == coupled_.end() ? std::nullopt
                                   : std::optional(found->second);
}

} // namespace mri
