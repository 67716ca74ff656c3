// SPDX-License-Identifier: GPL-3.0-or-later

#include "SpinState.H"

#include "BlochStep.H"
#include "spoiling.H"

namespace mri
{

Index maxGroupsOf(const Domain& domain, double nPoints, const Spins& spins)
{
    const Index maxStates = domain.numerics.maxStates > 0
                                ? domain.numerics.maxStates
                                : defaultMaxStates(nPoints, domain.flowing());

    // Each pulse can at most triple the states
    const bool startsTransverse = !spins.initial.empty() || spins.inflow;
    const Index nSplits = std::clamp(
        domain.sequence.nPulses() - (startsTransverse ? 0 : 1), 0, 12);
    const auto possible = static_cast<Index>(std::lround(std::pow(3, nSplits)));
    return frameOf(domain.numerics.frame)
        .usableGroups((std::min(maxStates, possible) + 1) / 2);
}

static DephasingScales
scalesOf(const Domain& domain, const SpinExtremes& points)
{
    DephasingScales scales{
        points.largestDiffusivity, points.largestR2prime, {}};
    const FlowMeasures& peak = domain.survey.peak;
    if (peak.turbulent)
    {
        const Interval lifetimes =
            domain.flow.live() ? Interval{0, unlimited} : peak.lifetimes;
        scales.eddies =
            rangeFor(lifetimes.low, lifetimes.high, peak.anisotropic);
    }
    if (scales.any()
        && isZero(frameOf(domain.numerics.frame).carried({1, 1, 1})))
    {
        throw Error("diffusivity, T2prime and turbulence act on carriers, so "
                    "they need 'frame moving;' in numerics");
    }
    if (domain.meshMoves() && domain.numerics.hasModes())
    {
        throw Error("scheme dG needs a mesh at rest. For a moving one, use "
                    "upwind or linearUpwind in numerics");
    }
    return scales;
}

SpinState::SpinState(
    const Domain& ofScan, const SpinExtremes& ofSpins,
    const MeshMeasures& measures, const std::vector<Index>& rowOfPoint,
    Index nRows, Index groups)
    : nPoints_(padded(sizeOf(rowOfPoint))),
      domain(ofScan),
      frame(frameOf(domain.numerics.frame)),
      maxGroups(groups),
      extremes(ofSpins),
      envelopes(
          domain.backend, rowOfPoint, nRows, groups,
          domain.numerics.storesSingle()),
      coherences(
          measures, extremes, domain.numerics, groups, domain.backend,
          domain.ranks),
      dephasing(
          domain.sequence, scalesOf(domain, extremes), nPoints_, groups,
          domain.backend)
{
    if (dephasing.acts())
    {
        coherences.pathways.emplace(
            dephasing, groups, !isZero(spoilerOfTrain(domain.sequence)));
    }
}

void SpinState::advanceTerms(const Clock& to, double lag, Precess owed)
{
    if (hasGradientTerms() && termsReached_ < to)
    {
        owed.points = latestPoints;
        owed.strays = domain.stray.acts();
        owed.stray = domain.stray.between(
            termsReached_, to, timeOf(domain.sequence, to) - lag);
        termsReached_ = to;
        if (dephasing.acts())
        {
            dephasing.advance(to);
            dephasing.applyLosses(envelopes.field(), latestPoints);
        }
    }
    precess(envelopes, owed, nPoints_, domain.backend);
}

void SpinState::settle(const Clock& now, double lag, const Precess& owed)
{
    const Pulse* pulse =
        now.block < domain.sequence.size() && domain.sequence[now.block].pulse
            ? &*domain.sequence[now.block].pulse
            : nullptr;
    const bool inPulse = pulse && now.offset > pulse->delay + timeTolerance
                         && now.offset < pulse->end() - timeTolerance;
    advanceTerms(inPulse ? termsReached_ : now, lag, owed);
}

void SpinState::preparePulse(
    const Block& block, const Step& step, const PointsView& spins, double lag)
{
    const Clock centre = pulseCentre(domain.sequence, step.block);
    advanceTerms(centre, lag + centre.offset - step.begin, {});
    frame.preparePulse(
        coherences, envelopes, spins, nPoints_, pulseCarrier(block, step.begin),
        lag);
}

void SpinState::transferTerms(Record& record)
{
    if (hasGradientTerms())
    {
        record.transfer(termsReached_.block, 0, domain.sequence.size());
        record.transfer(termsReached_.offset);
    }
    if (dephasing.acts())
    {
        dephasing.transfer(record, envelopes.nGroups());
    }
}

} // namespace mri
