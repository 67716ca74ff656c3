// SPDX-License-Identifier: GPL-3.0-or-later

#include "Grouping.H"

#include <algorithm>

namespace mri
{
namespace
{

//- Distances that differ by rounding must rank alike too; see grade()
bool clearlyBelow(double a, double b)
{
    return a < b * (1 - 1e-9) - 1e-12;
}

} // namespace

Grouping::Grouping(const MeshMeasures& mesh, Index maxGroups, double mergePhase)
    : mesh_(mesh), maxGroups_(maxGroups), mergePhase_(mergePhase)
{
    members_.reserve(nEnvelopesOf(maxGroups));
    clusters_.reserve(nEnvelopesOf(maxGroups));
    transfers.reserve(nEnvelopesOf(maxGroups));
    q.reserve(maxGroups);
}

Grouping::Match Grouping::nearest(const Vec3& carrier, Index nClusters) const
{
    Match best{0, false, mesh_.phaseAcrossCell(carrier)};
    for (Index group = 1; group < nClusters; ++group)
    {
        for (const bool mirrored : {false, true})
        {
            const double phase = mesh_.phaseAcrossCell(
                (mirrored ? -carrier : carrier) - clusters_[group].q);
            if (clearlyBelow(phase, best.phase))
            {
                best = {group, mirrored, phase};
            }
        }
    }
    return best;
}

void Grouping::formClusters()
{
    std::sort(
        members_.begin(), members_.end(),
        [](const Member& a, const Member& b)
        {
            return std::pair(grade(b.power), a.envelope)
                   < std::pair(grade(a.power), b.envelope);
        });

    clusters_.assign(1, {Vec3{}, 0, 0});
    for (Member& member : members_)
    {
        const Match match = nearest(member.q, sizeOf(clusters_));
        member.cluster = match.group;
        if (clearlyBelow(mergePhase_ + 1e-9, match.phase))
        {
            member.cluster = sizeOf(clusters_);
            clusters_.push_back({member.q, 0, member.cluster});
        }
        clusters_[member.cluster].power += member.power;
    }

    std::sort(
        clusters_.begin() + 1, clusters_.end(),
        [](const Cluster& a, const Cluster& b) {
            return std::pair(grade(b.power), a.id)
                   < std::pair(grade(a.power), b.id);
        });
}

void Grouping::assign(const Member& member, const Match& match)
{
    Transfer transfer;
    transfer.from = member.envelope;
    if (match.phase > 1e-11)
    {
        transfer.shift =
            member.q - (match.mirrored ? -q[match.group] : q[match.group]);
    }
    if (isTransverse(member.envelope))
    {
        transfer.to =
            match.mirrored ? backwardOf(match.group) : forwardOf(match.group);
    }
    else
    {
        transfer.to = longitudinalOf(match.group);
        transfer.conjugate = match.mirrored;
    }
    transfers.push_back(transfer);
}

void Grouping::plan(
    const CarriersView& old, const double* power, double negligiblePower)
{
    members_.clear();
    for (Index envelope = 1; envelope < nEnvelopesOf(old.nGroups); ++envelope)
    {
        // Z(q) stands for Z(-q) as well
        members_.push_back(
            {envelope, old.carrier(envelope),
             (isTransverse(envelope) ? 1 : 2) * power[envelope], 0});
    }
    formClusters();

    const auto significant = [&](const Cluster& cluster) {
        return cluster.id == 0 || grade(cluster.power) > grade(negligiblePower);
    };
    const Index nGroups = std::min(
        maxGroups_, static_cast<Index>(std::count_if(
                        clusters_.begin(), clusters_.end(), significant)));
    q.clear();
    for (Index group = 0; group < nGroups; ++group)
    {
        q.push_back(clusters_[group].q);
    }

    totalPower = 0;
    foldedPower = 0;
    droppedPower = 0;
    transfers.assign(1, Transfer{});
    for (const Member& member : members_)
    {
        const auto cluster = std::find_if(
            clusters_.begin(), clusters_.end(),
            [&](const Cluster& c) { return c.id == member.cluster; });
        totalPower += member.power;
        if (!significant(*cluster))
        {
            droppedPower += member.power;
            continue;
        }
        const Match match = nearest(member.q, nGroups);
        if (match.phase > mergePhase_ + 1e-9)
        {
            foldedPower += member.power;
            if (!folds)
            {
                continue;
            }
        }
        assign(member, match);
    }
    sortTransfers();
}

void Grouping::sortTransfers()
{
    std::sort(
        transfers.begin(), transfers.end(),
        [](const Transfer& a, const Transfer& b)
        { return std::pair(a.to, a.from) < std::pair(b.to, b.from); });
}

} // namespace mri
