// SPDX-License-Identifier: GPL-3.0-or-later

#include "Halo.H"

#include <cstring>

#include <algorithm>
#include <set>

namespace mri
{

Halo::Halo(
    const Mesh& mesh, const Spins& spins, bool flowing, Backend& backend,
    const Communicator& ranks)
    : backend_(backend), ranks_(ranks), firstInflow_(padded(mesh.nCells()))
{
    std::set<Index> coupled;
    for (const Mesh::Coupling& coupling : mesh.couplings())
    {
        coupled.insert(coupling.face);
    }

    // Faces with the same Mz and nothing else share a row; as a rule all do
    std::vector<Inflow> inflows;
    std::map<double, Index> rowByMz;
    std::vector<Index> transverseFaces;
    for (Index i = 0; flowing && i < mesh.nFaces(); ++i)
    {
        const Mesh::Face face = mesh.face(i);
        if (face.neighbour != Mesh::boundary || coupled.count(i))
        {
            continue;
        }
        const Vec3 M =
            spins.inflow ? spins.inflow(i) : Vec3{0, 0, spins.M0[face.owner]};
        if (M.x != 0 || M.y != 0)
        {
            transverseFaces.push_back(i);
            continue;
        }
        const auto [entry, added] =
            rowByMz.emplace(M.z, firstInflow_ + sizeOf(inflows));
        if (added)
        {
            inflows.push_back({M, {}});
        }
        inflowRows_[i] = entry->second;
    }

    firstTransverseInflow_ = firstInflow_ + sizeOf(inflows);
    for (const Index face : transverseFaces)
    {
        inflowRows_[face] = firstInflow_ + sizeOf(inflows);
        inflows.push_back({spins.inflow(face), mesh.face(face).centre});
    }
    firstGhost_ = firstInflow_ + sizeOf(inflows);
    nRows_ = firstGhost_;
    inflowBuffer_ = Buffer<Inflow>(backend, inflows);
}

Index Halo::row(const CellId& id)
{
    return id.rank == ranks_.rank() ? id.cell : rowThrough(-1, id, {});
}

Index Halo::rowThrough(Index coupling, const CellId& id, const Vec3& shift)
{
    const auto [entry, added] =
        wanted_.emplace(std::pair(id, coupling), Ghost{nRows_, shift});
    nRows_ += added;
    return entry->second.row;
}

void Halo::connect(Index maxWidth)
{
    std::vector<Vec3> shifts;

    // The map is sorted by rank, the order in which the ghosts will arrive
    std::vector<Communicator::Message> requests(ranks_.size());
    for (const auto& [key, ghost] : wanted_)
    {
        requests[key.first.rank].push_back(key.first.cell);
        ghostRows_.push_back(ghost.row);
        shifts.push_back(ghost.shift);
    }
    wanted_.clear();
    inflowRows_.clear();

    const std::vector<Communicator::Message> orders = ranks_.allToAll(requests);
    sendStart_ = {0};
    receiveStart_ = {0};
    for (int rank = 0; rank < ranks_.size(); ++rank)
    {
        for (const double cell : orders[rank])
        {
            sendRows_.push_back(static_cast<Index>(cell));
        }
        sendStart_.push_back(sizeOf(sendRows_));
        receiveStart_.push_back(receiveStart_.back() + sizeOf(requests[rank]));
    }

    sendRowBuffer_ = Buffer<Index>(backend_, sendRows_);
    ghostRowBuffer_ = Buffer<Index>(backend_, ghostRows_);
    shiftBuffer_ = Buffer<Vec3>(backend_, shifts);
    packed_ = Buffer<double>(
        backend_, std::max(sendRows_.size(), ghostRows_.size()) * maxWidth);
    if (ranks_.size() > 1)
    {
        sent_.resize(sendRows_.size() * maxWidth);
        received_.resize(ghostRows_.size() * maxWidth);
    }
}

void Halo::update(
    const FieldView& field, const CarriersView& carriers, Index nModes)
{
    backend_.run(
        SetInflow{
            field, inflowBuffer_.data(), firstInflow_, carriers.kappa,
            concentration, shareOfMz},
        firstGhost_ - firstInflow_);
    backend_.run(
        PackRows{field, sendRowBuffer_.data(), packed_.data()},
        sizeOf(sendRows_));
    if (ranks_.size() > 1)
    {
        packed_.download(sent_.data(), sendRows_.size() * field.width);
        ranks_.exchange(
            sent_.data(), sendStart_.data(), received_.data(),
            receiveStart_.data(), field.width);
        packed_.upload(received_.data(), ghostRows_.size() * field.width);
    }
    backend_.run(
        UnpackRows{
            field, carriers, ghostRowBuffer_.data(), shiftBuffer_.data(),
            packed_.data(), nModes},
        sizeOf(ghostRows_));
}

template<class Value>
void Halo::extend(std::vector<Value>& values) const
{
    if (sendStart_.empty())
    {
        return;
    }
    constexpr Index width = std::is_same_v<Value, Vec3> ? 3 : 1;
    std::vector<double> sent(width * sendRows_.size());
    for (std::size_t i = 0; i < sendRows_.size(); ++i)
    {
        std::memcpy(&sent[width * i], &values[sendRows_[i]], sizeof(Value));
    }
    std::vector<double> received(width * ghostRows_.size());
    ranks_.exchange(
        sent.data(), sendStart_.data(), received.data(), receiveStart_.data(),
        width);
    values.reserve(nRows_);
    values.resize(nRows_);
    for (std::size_t i = 0; i < ghostRows_.size(); ++i)
    {
        std::memcpy(
            static_cast<void*>(&values[ghostRows_[i]]), &received[width * i],
            sizeof(Value));
    }
}

void Halo::extendToGhosts(std::vector<Vec3>& values) const
{
    extend(values);
}

void Halo::extendToGhosts(std::vector<double>& values) const
{
    extend(values);
}

} // namespace mri
