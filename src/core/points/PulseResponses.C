// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseResponses.H"

namespace mri
{

PulseResponses::PulseResponses(
    PointSetting& setting, const Tracer& tracer, const PointSpins& spins)
    : setting_(setting),
      tracer_(tracer),
      spins_(spins),
      sampleBuffer_(setting.domain.backend, maxPulseSamples),
      rotations_(
          setting.domain.backend,
          setting.rotations.mayServe() ? std::size_t{4} * tracer.size() : 0),
      carriers_(
          setting.domain.backend, std::vector<Vec3>(StartResponse::nGroups))
{
    Backend& backend = setting.domain.backend;
    const Index size = tracer.size();
    const Index width = Envelopes::widthFor(StartResponse::nGroups);
    while (sizeOf(responses_) < setting.steps.nKinds)
    {
        Buffer<StateNumber> numbers(
            backend, static_cast<std::size_t>(size) * width);
        const FieldView field = backend.layOut(numbers.data(), size, width);
        responses_.push_back(
            {std::move(numbers),
             field,
             {backend, size},
             {backend, size},
             {backend, size}});
    }
    while (sizeOf(segments_) < setting.steps.mostSegments)
    {
        segments_.emplace_back(backend, size);
    }
}

void PulseResponses::forget()
{
    for (Response& response : responses_)
    {
        response.pulse.clear();
    }
}

void PulseResponses::compute(const Block& block, Response& response)
{
    const Index count = setting_.flow.nSegments(*block.pulse);
    for (Index n = count - 1; n >= 0; --n)
    {
        tracer_.trace(
            setting_.boxes.flow(setting_.flow.inPulse(n)),
            n == count - 1 ? tracer_.seeds : response.start,
            -block.pulse->shape->duration() / count, response.start,
            segments_[n]);
    }

    // The RF's phase is left to Excite, so that all phases share one response
    Backend& backend = setting_.domain.backend;
    Nutate nutate;
    nutate.field = response.field;
    nutate.carriers = {carriers_.data(), StartResponse::nGroups, {}};
    nutate.enter = phasor(0);
    nutate.leave = phasor(0);
    nutate.samples = sampleBuffer_.data();
    nutate.cache = rotations_.data();
    nutate.cacheStride = tracer_.size();
    backend.run(StartResponse{response.field}, tracer_.size());
    setting_.steps.forEachStep(
        block,
        [&](Index n, Index inSegment, double dt,
            const std::vector<PulseSample>& samples)
        {
            sampleBuffer_.upload(samples);
            nutate.points = spins_.inPulse(
                segments_[n / inSegment], n % inSegment, inSegment);
            nutate.dt = dt;
            nutate.decay = {nutate.points, dt / 2};
            nutate.nSamples = sizeOf(samples);
            nutate.plain = arePlain(samples);
            if (setting_.rotations.fillCache(nutate, samples, tracer_.size()))
            {
                nutate.nSamples = 0;
            }
            backend.run(nutate, tracer_.size());
        });
    response.lag = -1;
}

const PulseResponses::Response&
PulseResponses::of(const Block& block, double lag)
{
    const std::vector<PulseSample>& kind = setting_.steps.kindOf(block);
    auto response = std::find_if(
        responses_.begin(), responses_.end(),
        [&](const Response& kept) { return kept.pulse == kind; });
    if (response == responses_.end())
    {
        response = responses_.begin()
                   + static_cast<std::ptrdiff_t>(oldest_++ % responses_.size());
        response->pulse = kind;
        compute(block, *response);
    }

    // Lags that differ by the clock's rounding share their feet
    lag = setting_.domain.flowing() ? 1e-10 * std::round(1e10 * lag) : 0;
    if (response->lag != lag)
    {
        response->lag = lag;
        tracer_.trace(
            setting_.boxes.flow(setting_.flow.inPulse(0)), response->start,
            -lag, response->feet, response->toFeet);
    }
    return *response;
}

} // namespace mri
