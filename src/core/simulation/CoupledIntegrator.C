// SPDX-License-Identifier: GPL-3.0-or-later

#include "CoupledIntegrator.H"

namespace mri
{

CoupledIntegrator::CoupledIntegrator(MeshState& state)
    : state_(state),
      planner_(
          state.domain.sequence, state.domain.numerics, state.domain.measures,
          state.points, state.transport->stiffness()),
      stages_(
          state.domain.numerics, state.points, state.domain.measures.volume,
          state.envelopes, *state.transport, state.flow, state.domain.backend,
          state.domain.ranks),
      changesBetweenSteps_(
          state.hasGradientTerms() || state.domain.agent.inflow
          || state.domain.upstream.changes() || state.domain.meshMoves())
{
}

StepRecord
CoupledIntegrator::step(Playhead& playhead, double until, Listener& listener)
{
    const Block& block = playhead.block();
    const double start = playhead.time();
    const Vec3 speed = state_.flow.measures(state_.domain.flow.at(start)).speed;
    const auto viewOf = [&](const PointsView& points)
    { return state_.viewOf(points, 0); };

    StepRecord record;
    Step step;
    for (;; ++record.nRejected)
    {
        step = planner_.next(
            playhead.progress.clock, until, state_.flow,
            stages_.longest(speed));
        if (playhead.beginsPulse(step))
        {
            const PointsView points =
                state_.pointsAt(start + step.length() / 2);
            state_.preparePulse(block, step, points, 0);
            listener.pulseBegins(playhead, viewOf(points));
        }
        if (changesBetweenSteps_)
        {
            state_.admitAt(start + step.length() / 2);
            state_.placeAt(start + step.length() / 2);
            stages_.interrupt();
        }
        record.error = stages_.attempt(block, playhead.blockStart(), step);
        if (record.error <= 1)
        {
            break;
        }
    }
    record.length = step.length();

    const PointsView points = state_.pointsAt(start + step.length() / 2);
    const Vec3 kappaIntegral =
        advanceKappa(state_.frame, state_.envelopes.kappa, block, step);
    state_.placeAt(start + step.length() - timeTolerance);
    state_.settle({step.block, step.end}, 0);
    const bool damps = state_.domain.sheared() && state_.frame.dampsShear();
    if (damps)
    {
        state_.transport->damp(
            state_.envelopes, points.velocity, kappaIntegral, step.length());
    }
    if (damps
        || std::binary_search(
            block.corners.begin(), block.corners.end(), step.end))
    {
        stages_.interrupt();
    }
    listener.stepPasses(
        playhead, step, step.end, LookBy([&] { return viewOf(points); }));
    playhead.pass(step);
    return record;
}

IntegratorState CoupledIntegrator::save()
{
    return {
        0, stages_.controlsSteps() ? std::optional(stages_.proposal)
                                   : std::nullopt};
}

void CoupledIntegrator::restore(const IntegratorState& saved, double now)
{
    // A split run may have left transport behind
    state_.advect(now - saved.lag / 2, saved.lag);
    state_.placeAt(now - timeTolerance);
    stages_.proposal = saved.proposal.value_or(unlimited);
    stages_.interrupt();
}

} // namespace mri
