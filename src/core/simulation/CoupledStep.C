// SPDX-License-Identifier: GPL-3.0-or-later

#include "CoupledStep.H"

#include "BlochStep.H"
#include "Error.H"
#include "compose.H"

#include <algorithm>
#include <numeric>

namespace mri
{

namespace
{

//- A step that fails although it is shorter than this ends the run [s]
constexpr double shortestStep = 100 * timeTolerance;

} // namespace

CoupledStep::CoupledStep(
    const Numerics& numerics, const Points& points, double meshVolume,
    Envelopes& envelopes, TransportScheme& transport, FlowCache& flow,
    Backend& backend, const Communicator& ranks)
    : tableau_(tableauOf(numerics.timeScheme)),
      numerics_(numerics),
      points_(points),
      meshVolume_(meshVolume),
      envelopes_(envelopes),
      transport_(transport),
      flow_(flow),
      backend_(backend),
      ranks_(ranks)
{
    rates_.resize(tableau_.last + (tableau_.errorOrder > 0));
    for (Buffer<StateNumber>& buffer : rates_)
    {
        buffer = Buffer<StateNumber>(backend, envelopes.scratchBuffer().size());
    }
}

FieldView CoupledStep::rate(int stage) const
{
    FieldView view = envelopes_.field();
    view.data = rates_[stage].data();
    return view;
}

double CoupledStep::longest(const Vec3& speed) const
{
    if (tableau_.errorOrder > 0)
    {
        return proposal;
    }
    const CarriersView carriers = envelopes_.hostCarriers();
    double fastest = 1 / unlimited;
    for (Index envelope = 0; envelope < nEnvelopesOf(carriers.nGroups);
         ++envelope)
    {
        fastest =
            std::max(fastest, dot(cmptMag(carriers.carrier(envelope)), speed));
    }
    return maxTurnOfRK2 / fastest;
}

void CoupledStep::evaluate(
    int stage, const FieldView& state, const Block& block, double blockStart,
    const Step& step)
{
    const double* weights = tableau_.weights[stage];
    const double time =
        step.begin
        + std::accumulate(weights, weights + stage, 0.0) * step.length();

    // Waveforms and flows may jump at the ends of the step
    const double margin = std::min(4 * timeTolerance, step.length() / 2);
    const double inside =
        std::min(std::max(time, step.begin + margin), step.end - margin);

    BlochRate bloch;
    bloch.state = state;
    bloch.rate = rate(stage);
    bloch.points =
        points_.view(transport_.velocity(flow_, blockStart + inside));
    bloch.carriers = envelopes_.carriers();
    const ReferenceFrame& frame = frameOf(numerics_.frame);
    bloch.carriers.kappa +=
        frame.carried(block.winding(time) - block.winding(step.begin));
    bloch.gradient =
        frame.uncarried(gammaProton * block.gradient.at(inside).value);
    if (step.inPulse)
    {
        const Pulse& pulse = *block.pulse;
        const Complex rf =
            gammaProton * pulse.amplitude
            * pulse.shape->envelope().at(inside - pulse.delay).value
            * std::polar(1.0, pulsePhase(pulse, time));
        bloch.rf = {rf.real(), rf.imag(), 0};
    }
    backend_.run(bloch, points_.size());
    transport_.addRate(
        state, bloch.rate, bloch.carriers, flow_, blockStart + inside);
}

void CoupledStep::combine(
    double startWeight, const double* weights, double dt, StateNumber* result)
{
    AddStages add{envelopes_.field(), startWeight, result};
    for (std::size_t stage = 0; stage < rates_.size(); ++stage)
    {
        add.rates[stage] = rates_[stage].data();
        add.weights[stage] = dt * weights[stage];
    }
    backend_.run(add, points_.size());
}

double CoupledStep::measureError(const Step& step)
{
    const FieldView error = rate(1);
    combine(0, tableau_.errorWeights, step.length(), error.data);

    double sum = 0;
    backend_.sum(
        MeasureError{
            envelopes_.field(), envelopes_.scratch(), error, points_.view({}),
            nEnvelopesOf(envelopes_.nGroups()), numerics_.relTol,
            numerics_.absTol * std::max(points_.largestM, 1e-30)},
        points_.size(), &sum, 1);
    return std::sqrt(ranks_.sumOf(sum) / meshVolume_);
}

double
CoupledStep::attempt(const Block& block, double blockStart, const Step& step)
{
    if (!firstRateKnown_)
    {
        transport_.project(envelopes_);
        evaluate(0, envelopes_.field(), block, blockStart, step);
    }
    const FieldView state = envelopes_.scratch();
    for (int stage = 1; stage <= tableau_.last; ++stage)
    {
        combine(1, tableau_.weights[stage], step.length(), state.data);
        if (stage < sizeOf(rates_))
        {
            evaluate(stage, state, block, blockStart, step);
        }
    }
    if (tableau_.errorOrder == 0)
    {
        envelopes_.keepScratch();
        return 0;
    }

    const double error = measureError(step);
    if (!std::isfinite(error) || (error > 1 && step.length() < shortestStep))
    {
        throw Error(
            "at ", blockStart + step.begin,
            " s no step meets the tolerances. Raise numerics/relTol and "
            "absTol, or use timeScheme Strang");
    }
    const double factor =
        0.9 * std::pow(error + 1e-30, -1.0 / tableau_.errorOrder);
    proposal = std::min(
        {std::max(factor, 0.2) * step.length(), 5 * proposal, unlimited});

    firstRateKnown_ = true;
    if (error <= 1)
    {
        envelopes_.keepScratch();
        std::swap(rates_.front(), rates_.back());
    }
    return error;
}

} // namespace mri
