// SPDX-License-Identifier: GPL-3.0-or-later

#include "ErrorProbes.H"

namespace mri
{

ErrorProbes::ErrorProbes(
    const History& history, const SignalZone& zone, const Region& region,
    const Seeds& seeds, Tracer& tracer, PointFlow& flow)
    : history_(history),
      tracer_(tracer),
      flow_(flow),
      roughHistoryFit_(region, {false, 1, 4}, history.domain().backend),
      roughFlowFit_(
          region, {true, 2, 0, history.domain().survey.holdsMeans},
          history.domain().backend),
      halves_(history.domain().backend, seeds.halves),
      modes_(
          history.domain().backend,
          nFitModes * std::size_t{vectorWidth} * region.size()),
      walkers_(history.domain().backend, seeds.size()),
      segment_(history.domain().backend, seeds.size())
{
    choosePulses(zone);
}

void ErrorProbes::choosePulses(const SignalZone& zone)
{
    // Errors are largest where the signal is, so central lines are chosen
    // oftener
    std::vector<std::pair<Index, double>> chances;
    double total = 0;
    forEachWindow(
        history_.domain().sequence,
        [&](const EchoWindow& window)
        {
            if (!window.kappas.empty())
            {
                const double offCentre =
                    window.leastWinding / (maxMag(zone.detail) + 1e-30);
                chances.emplace_back(window.block, 1 / (0.1 + offCentre));
                total += chances.back().second;
            }
        });

    constexpr double pulsesToAProbe = 48;
    constexpr double fewestProbes = 2;
    constexpr double mostProbes = 12;
    const double nProbes =
        std::clamp(sizeOf(chances) / pulsesToAProbe, fewestProbes, mostProbes);
    double due = 0.5;
    for (const auto& [block, chance] : chances)
    {
        const double share = std::min(chance * nProbes / total, 1.0);
        due += share;
        if (due >= 1)
        {
            due -= 1;
            weights_[block] = 1 / share;
        }
    }
}

void ErrorProbes::excite(
    const EchoWindow& window, const PulseResponses::Response& response,
    const CellFit& usualFit, Excitation& excitation,
    const std::vector<Envelopes>& m)
{
    const Domain& domain = history_.domain();
    const Block& block = domain.sequence[window.block];
    excitation.apply(
        block, response,
        {usualFit, response.feet, m[halves], 1, {halves_.data()}});
    excitation.apply(block, response, {usualFit, response.feet, m[echoes], 0});

    // Transport misplaces the history by a share of a cell, so it is read that
    // far upstream; and with a linear fit, and no layer at the walls
    const double rate = domain.survey.peak.meanRate;
    const double cells = domain.numerics.smears() ? 0.5 : 0.25;
    tracer_.trace(
        response.feet, rate > 0 ? -cells / rate : 0, walkers_, segment_);
    Excitation::Variant roughly{roughHistoryFit_, walkers_, m[rough]};
    roughly.withSlowLayer = false;
    excitation.apply(block, response, roughly);

    // Another velocity acts through the first moment, as a phase
    const Vec3 moment = window.firstMoment;
    for (const double sign : {-1.0, 1.0})
    {
        const FieldView other =
            sign < 0 ? tracer_.velocity()
                     : roughFlowFit_(
                         flow_.rows(0), vectorWidth, modes_, flow_.wallRows(0));
        tracer_.trace(tracer_.seeds, 0, walkers_, segment_, other);
        Precess turn;
        turn.field = m[rough].field();
        turn.carriers = m[rough].carriers();
        turn.points.velocity = segment_.view().velocity;
        turn.byVelocity = sign * moment;
        domain.backend.run(turn, tracer_.size());
    }
}

void ErrorProbes::add(
    Index block, const std::vector<std::vector<Complex>>& samples)
{
    for (std::size_t n = 0; n < samples[signal].size(); ++n)
    {
        sums_[signal] += std::norm(samples[signal][n]);
        for (Index channel = 1; channel < channelsAfter(block); ++channel)
        {
            const Complex usual = channel == rough ? samples[signal][n] : 0;
            sums_[channel] +=
                weights_[block] * std::norm(samples[channel][n] - usual);
            probed_ = true;
        }
    }
}

std::optional<ErrorProbes::Estimate> ErrorProbes::estimate() const
{
    if (!probed_ || sums_[signal] == 0)
    {
        return {};
    }
    const auto share = [this](Channel channel)
    { return std::sqrt(sums_[channel] / sums_[signal]); };
    const StateRecord& states = history_.state().coherences.record;

    // Half of a lattice errs more than the whole does
    constexpr double wholeToHalves = 0.7;
    return Estimate{
        wholeToHalves * share(halves), share(rough),
        share(echoes) * states.share(states.foldedPower)};
}

void ErrorProbes::transfer(Record& record)
{
    record.transfer(sums_.data(), sums_.size());
    record.transfer(probed_);
    Record::require(*std::min_element(sums_.begin(), sums_.end()) >= 0);
}

} // namespace mri
