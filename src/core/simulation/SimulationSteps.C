// SPDX-License-Identifier: GPL-3.0-or-later
// How a Simulation takes its steps.

#include "Simulation.H"

namespace mri
{

static bool samplesIn(const Block& block, const Step& step)
{
    return block.readout
           && block.readout->samplesUpTo(step.end)
                  > block.readout->samplesUpTo(step.begin);
}

void Simulation::transportTo(double ahead)
{
    if (flowing_ && lag_ + ahead > 0)
    {
        transport_->advect(
            envelopes_, flowCache_, time() + (ahead - lag_) / 2, lag_ + ahead);
    }
    lag_ = -ahead;
}

void Simulation::receive(
    const Step& step, double now, const PointsView& points, SampleSink& sink)
{
    const Block& block = sequence_[step.block];
    if (samplesIn(block, step))
    {
        blochStep_.settle(envelopes_);
        const Receiver::Moment moment{
            block,       sequence_.startTime(step.block),
            progress_.k, progress_.nReadouts,
            now,         lag_};
        receiver_.receive(
            envelopes_, points, transport_->exitRate(), moment,
            block.readout->samplesUpTo(step.begin),
            block.readout->samplesUpTo(step.end), sink);
    }
}

void Simulation::prepareForPulse(const Step& step)
{
    if (!step.inPulse)
    {
        return;
    }
    blochStep_.settle(envelopes_);
    if (progress_.pulseBlock != step.block && numerics_.frame == Frame::moving)
    {
        progress_.pulseBlock = step.block;
        coherences_.regroup(
            envelopes_, pointsAt(time() + step.length() / 2), points_.size(),
            pulseCarrier(sequence_[step.block], step.begin), lag_);
    }
}

void Simulation::moveClock(const Step& step)
{
    const Block& block = sequence_[step.block];
    progress_.clock = planner_.after(step);
    if (progress_.clock.block != step.block)
    {
        progress_.k = block.k(progress_.k, block.duration);
        progress_.nReadouts += block.readout.has_value();
    }
}

Vec3 Simulation::evolve(const Step& step, SampleSink& sink)
{
    const PointsView points = pointsAt(time() + step.length() / 2);
    if (!step.inPulse)
    {
        receive(step, step.begin, points, sink);
    }
    const Vec3 kappaIntegral =
        blochStep_.advance(envelopes_, points, sequence_[step.block], step);
    if (!flow_.constant())
    {
        // The next step brings another velocity
        blochStep_.settle(envelopes_);
    }
    lag_ += step.length();
    if (step.inPulse)
    {
        receive(step, step.end, points, sink);
    }
    moveClock(step);
    return kappaIntegral;
}

bool Simulation::stepSplit(double until, SampleSink& sink)
{
    const double start = time();
    const std::optional<double> end =
        planner_.endOfTransport(progress_.clock, until, flowCache_);
    Step step = planner_.next(progress_.clock, end.value_or(until), flowCache_);
    const double length = end ? *end - start : step.length();

    prepareForPulse(step);
    transportTo(numerics_.timeScheme == TimeScheme::Lie ? length : length / 2);
    Vec3 kappaIntegral = evolve(step, sink);
    while (end && !reached(*end))
    {
        step = planner_.next(progress_.clock, *end, flowCache_);
        kappaIntegral += evolve(step, sink);
    }

    if (flowing_)
    {
        blochStep_.settle(envelopes_);
    }
    if (sheared())
    {
        transport_->damp(
            envelopes_, pointsAt(start + length / 2).velocity, kappaIntegral,
            length);
    }
    lastStep_.length = length;
    return step.endsAtKnot;
}

bool Simulation::stepCoupled(double until, SampleSink& sink)
{
    // A checkpoint of a split run may have left a lag
    synchronise();

    const Index number = progress_.clock.block;
    const Block& block = sequence_[number];
    const Vec3 speed = flowCache_.measures(flow_.at(time())).speed;
    Step step;
    for (lastStep_.nRejected = 0;; ++lastStep_.nRejected)
    {
        step = planner_.next(
            progress_.clock, until, flowCache_, coupled_->longest(speed));
        prepareForPulse(step);
        lastStep_.error =
            coupled_->attempt(block, sequence_.startTime(number), step);
        if (lastStep_.error <= 1)
        {
            break;
        }
    }

    const PointsView points = pointsAt(time() + step.length() / 2);
    const Vec3 kappaIntegral =
        blochStep_.advanceCarrier(envelopes_, block, step);
    const bool damps = sheared() && numerics_.frame == Frame::moving;
    if (damps)
    {
        transport_->damp(
            envelopes_, points.velocity, kappaIntegral, step.length());
    }
    if (damps
        || std::binary_search(
            block.corners.begin(), block.corners.end(), step.end))
    {
        coupled_->interrupt();
    }
    receive(step, step.end, points, sink);
    moveClock(step);
    lastStep_.length = step.length();
    return step.endsAtKnot;
}

void Simulation::step(double until, SampleSink& sink)
{
    if (reached(until))
    {
        return;
    }
    const bool atKnot =
        coupled_ ? stepCoupled(until, sink) : stepSplit(until, sink);
    lastStep_.number = ++progress_.nSteps;
    if (atKnot)
    {
        synchronise();
    }
}

void Simulation::advanceTo(double until, SampleSink& sink)
{
    while (!reached(until))
    {
        step(until, sink);
    }
    synchronise();
}

void Simulation::synchronise()
{
    blochStep_.settle(envelopes_);
    transportTo(0);
}

} // namespace mri
