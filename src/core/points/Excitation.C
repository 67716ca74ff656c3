// SPDX-License-Identifier: GPL-3.0-or-later

#include "Excitation.H"

#include "ErrorProbes.H"

namespace mri
{

Excitation::Excitation(
    PointSetting& setting, const Tracer& tracer, PointDephasing& dephasing)
    : setting_(setting),
      tracer_(tracer),
      dephasing_(dephasing),
      values_(setting.domain.backend, std::size_t{groupWidth} * tracer.size()),
      walkers_(setting.domain.backend, tracer.size()),
      segment_(setting.domain.backend, tracer.size()),
      factors_(
          setting.domain.backend,
          setting.domain.numerics.checksHistory ? tracer.size() : 0)
{
}

PropertyView Excitation::partOf(const std::vector<double>& factors)
{
    const auto at = [&](Index seed)
    { return factors.begin() + std::min(seed, sizeOf(factors)); };
    std::vector<double> part(
        at(tracer_.firstSeed), at(tracer_.firstSeed + tracer_.size()));
    part.resize(tracer_.size());
    factors_.upload(part);
    return {factors_.data()};
}

void Excitation::excite(
    const EchoWindow& window, IncomingStates& states,
    const PulseResponses::Response& response, Index channel, const Envelopes& m)
{
    switch (channel)
    {
    case ErrorProbes::halves:
        apply(
            window, states, response,
            {response.feet, 1, {tracer_.halves.data()}}, m);
        break;
    case ErrorProbes::echoes:
        apply(window, states, response, {response.feet, 0}, m);
        break;
    case ErrorProbes::sampled:
    case ErrorProbes::sampledHalves:
    {
        const IncomingStates& sample = states.check ? *states.check : states;
        apply(
            window, states, response,
            {response.feet, 1,
             partOf(sample.factors[channel - ErrorProbes::sampled])},
            m);
        break;
    }
    case ErrorProbes::rough:
        // The history is read as far upstream as it may be misplaced
        tracer_.trace(
            setting_.boxes.flow(setting_.flow.inPulse(0)), response.feet,
            -states.doubt, walkers_, segment_);
        apply(
            window, states, response,
            {walkers_, 1, {nullptr, 1}, IncomingStates::Reading::rough}, m);
        encodeRoughly(window, m);
        break;
    default:
        apply(window, states, response, {response.feet}, m);
    }
}

void Excitation::apply(
    const EchoWindow& window, IncomingStates& states,
    const PulseResponses::Response& response, const Variant& variant,
    const Envelopes& m)
{
    const Domain& domain = setting_.domain;
    const Pulse& pulse = *domain.sequence[window.block].pulse;
    Excite excite;
    excite.values =
        domain.backend.layOut(values_.data(), tracer_.size(), groupWidth);
    excite.kappa = states.kappa;
    if (domain.agent.inflow)
    {
        excite.feet = dephasing_.on(response.toFeet);
        excite.before = pulse.centre;
        excite.after = pulse.shape->duration() - pulse.centre;
        excite.entering = domain.agent.inflow(timeOf(
            domain.sequence, pulseCentre(domain.sequence, window.block)));
    }
    excite.feet.position = response.toFeet.view().position;
    excite.feet.velocity = response.toFeet.view().velocity;

    // The segment's position is that half way through the lag
    excite.lag = response.lag / 2;
    excite.inflow = variant.feet.view().inflow;
    excite.shareOfMz = domain.upstream.shareAt(
        timeOf(domain.sequence, {window.block, pulse.delay}));
    excite.response = response.field;
    excite.enter = phasor(-pulsePhase(pulse, pulse.delay));
    excite.leave = phasor(pulsePhase(pulse, pulse.end()));
    excite.ofLongitudinal = variant.ofLongitudinal;
    excite.factor = variant.factor;
    excite.m = m.field();

    const IncomingStates::Places places{
        variant.feet.view(),
        excite.feet.velocity,
        setting_.boxes.flow(setting_.flow.inPulse(0)).velocity,
        setting_.boxes.view().frames,
        tracer_.firstSeed,
        tracer_.size()};
    for (Index n = 0; n < sizeOf(states.groups); ++n)
    {
        states.read(n, places, variant.reading, excite.values);
        excite.picked = states.groups[n];
        if (n > 0 && excite.picked.channel == 0 && dephasing_.acts())
        {
            dephasing_.hide(excite.values, response.toFeet, states.pathways[n]);
        }
        domain.backend.run(excite, tracer_.size());
    }
}

void Excitation::encodeRoughly(const EchoWindow& window, const Envelopes& m)
{
    const FlowBlend& blend = setting_.flow.inPulse(0);
    for (const double sign : {-1.0, 1.0})
    {
        tracer_.trace(
            sign < 0 ? setting_.boxes.flow(blend)
                     : setting_.boxes.roughFlow(blend),
            tracer_.seeds, 0, walkers_, segment_);
        Precess turn;
        turn.field = m.field();
        turn.carriers = m.carriers();
        turn.points.velocity = segment_.view().velocity;
        turn.byVelocity = sign * window.firstMoment;
        setting_.domain.backend.run(turn, tracer_.size());
    }
}

} // namespace mri
