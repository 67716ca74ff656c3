// SPDX-License-Identifier: GPL-3.0-or-later

#include "Coherences.H"
#include "Error.H"

#include <algorithm>

namespace mri
{

Coherences::Coherences(
    const MeshMeasures& mesh, const SpinExtremes& points,
    const Numerics& numerics, Index maxGroups, Backend& backend,
    const Communicator& ranks)
    : backend_(backend),
      ranks_(ranks),
      tolerance_(numerics.stateTolerance),
      impossiblePower_(4 * points.largestM * points.largestM * mesh.volume),
      grouping_(mesh, maxGroups, numerics.mergePhase),
      power_(nEnvelopesOf(maxGroups)),
      transfers_(backend, power_.size())
{
}

void Coherences::measure(
    const Envelopes& envelopes, const PointsView& points, Index nPoints)
{
    const Index nEnvelopes = nEnvelopesOf(envelopes.nGroups());
    backend_.sum(
        MeasureEnvelopes{envelopes.field(), points, nEnvelopes}, nPoints,
        power_.data(), nEnvelopes);
    ranks_.sum(power_.data(), nEnvelopes);
    for (Index envelope = 0; envelope < nEnvelopes; ++envelope)
    {
        if (!std::isfinite(power_[envelope])
            || power_[envelope] > impossiblePower_)
        {
            throw Error("the magnetization has grown far beyond M0, so "
                        "transport is unstable on this mesh. Lower "
                        "numerics/maxCo, or use scheme upwind");
        }
    }
}

void Coherences::regroup(
    Envelopes& envelopes, const PointsView& points, Index nPoints,
    const Vec3& kappa, double lag)
{
    measure(envelopes, points, nPoints);
    double transversePower = 0;
    for (Index envelope = 1; envelope < nEnvelopesOf(envelopes.nGroups());
         ++envelope)
    {
        transversePower += isTransverse(envelope) ? power_[envelope] : 0;
    }
    record.referencePower = std::max(record.referencePower, transversePower);

    CarriersView old = envelopes.hostCarriers();
    old.kappa = old.kappa - kappa;
    const double negligible = tolerance_ * tolerance_ * record.referencePower;
    grouping_.plan(old, power_.data(), negligible);
    if (pathways)
    {
        pathways->amend(
            grouping_, power_.data(), negligible, envelopes.field(), points);
    }
    record.totalPower += grouping_.totalPower;
    record.foldedPower += grouping_.foldedPower;
    record.droppedPower += grouping_.droppedPower;

    transfers_.upload(grouping_.transfers);
    backend_.run(
        Regroup{
            envelopes.field(), envelopes.scratch(sizeOf(grouping_.q)), points,
            lag, transfers_.data(), sizeOf(grouping_.transfers)},
        nPoints);
    envelopes.setCarriers(grouping_.q);
    envelopes.keepScratch();
    envelopes.kappa = kappa;
    record.mostStates =
        std::max<double>(record.mostStates, envelopes.nStates());
}

} // namespace mri
