// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointDomain.H"

namespace mri
{

PointDomain::PointDomain(
    const Domain& domain, const Boxes& boxes, const CellRoutes& routes)
    : meshMoves_(domain.meshMoves()),
      boxes_(domain.backend, boxes),
      fit_(boxes, {true, 4, &boxes.spreads}, domain.backend),
      roughFit_(boxes, {true, 0, &boxes.spreads}, domain.backend),
      freeFit_(
          meshMoves_ ? CellFit(boxes, {false, 4}, domain.backend) : CellFit()),
      rows_(domain.backend, std::size_t{vectorWidth} * boxes.size()),
      wallRows_(domain.backend, meshMoves_ ? rows_.size() : 0),
      otherFit_(domain.backend, nFitModes * rows_.size()),
      spins(boxes.spins),
      snapshots(domain, routes, boxes.means)
{
    eddies_ = Buffer<StateNumber>(
        domain.backend, static_cast<std::size_t>(nBoxes())
                            * snapshots.widthOf(BoxSnapshots::eddies));
    blended_.reserve(std::max(rows_.size(), eddies_.size()));

    // Paths from a pulse to its samples seldom meet more than one new snapshot
    fitted_.resize(domain.flow.constant() ? 1 : maxFlowFields);
    for (Fitted& each : fitted_)
    {
        each.velocity = Buffer<StateNumber>(domain.backend, otherFit_.size());
        each.drift = Buffer<StateNumber>(
            domain.backend, meshMoves_ ? otherFit_.size() : 0);
    }
}

const PointDomain::Fitted& PointDomain::fitOf(Index place)
{
    const BoxSnapshots::Snapshot& snapshot = snapshots[place];
    auto found = std::find_if(
        fitted_.begin(), fitted_.end(),
        [&](const Fitted& each) { return each.serial == snapshot.serial; });
    if (found == fitted_.end())
    {
        found = std::min_element(
            fitted_.begin(), fitted_.end(),
            [](const Fitted& a, const Fitted& b)
            { return a.lastUse < b.lastUse; });
        found->serial = snapshot.serial;
        rows_.upload(snapshot.rows[BoxSnapshots::velocity]);
        wallRows_.upload(snapshot.rows[BoxSnapshots::meshVelocity]);
        fit_(rows_.data(), vectorWidth, found->velocity, wallRows_.data());
        if (meshMoves_)
        {
            rows_.upload(snapshot.rows[BoxSnapshots::drift]);
            fit_(rows_.data(), vectorWidth, found->drift);
        }
    }
    found->lastUse = ++nUses_;
    return *found;
}

FittedFlow PointDomain::flow(const FlowBlend& held)
{
    FittedFlow result;
    result.meshMoves = meshMoves_;
    for (int term = 0; term < maxFlowFields; ++term)
    {
        if (held.weights[term] != 0)
        {
            const Fitted& fitted = fitOf(held.fields[term]);
            result.velocity.arrays[term] = fitted.velocity.data();
            result.drift.arrays[term] = fitted.drift.data();
            result.velocity.weights[term] = result.drift.weights[term] =
                held.weights[term];
        }
    }
    return result;
}

FittedFlow PointDomain::roughFlow(const FlowBlend& held)
{
    snapshots.blend(held, BoxSnapshots::velocity, blended_);
    rows_.upload(blended_);
    snapshots.blend(held, BoxSnapshots::meshVelocity, blended_);
    wallRows_.upload(blended_);
    roughFit_(rows_.data(), vectorWidth, otherFit_, wallRows_.data());
    return {{{otherFit_.data()}, {1}}};
}

const StateNumber* PointDomain::displacement(const FlowBlend& held)
{
    snapshots.blend(held, BoxSnapshots::displacement, blended_);
    rows_.upload(blended_);
    return freeFit_(rows_.data(), vectorWidth, otherFit_).data;
}

void PointDomain::putEddies(const FlowBlend& held, Turbulence& term)
{
    constexpr Index width = Turbulence::eddyWidth;
    snapshots.blend(held, BoxSnapshots::eddies, blended_);
    eddies_.upload(blended_);
    term.eddies = {eddies_.data(), width, 1, width};
    term.nEddyRows = nBoxes();
    term.largestVariance = largestVariance(held);
}

double PointDomain::largestVariance(const FlowBlend& held)
{
    double sum = 0;
    for (int term = 0; term < maxFlowFields; ++term)
    {
        const double weight = std::abs(held.weights[term]);
        sum += weight > 0 ? weight * snapshots[held.fields[term]].variance : 0;
    }
    return sum;
}

Vec3 PointDomain::largestDisplacement(const FlowBlend& held)
{
    Vec3 sum;
    for (int term = 0; term < maxFlowFields; ++term)
    {
        const double weight = std::abs(held.weights[term]);
        sum += weight > 0 ? weight * snapshots[held.fields[term]].farthest
                          : Vec3{};
    }
    return sum;
}

} // namespace mri
