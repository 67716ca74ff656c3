// SPDX-License-Identifier: GPL-3.0-or-later

#include "BlochStep.H"
#include "StepLimits.H"

namespace mri
{

Vec3 phasor(double angle)
{
    return {std::cos(angle), std::sin(angle), 0};
}

bool arePlain(const std::vector<PulseSample>& samples)
{
    const Vec3& winding = samples.front().byPosition;
    const auto plain = [&](const PulseSample& sample)
    {
        return std::abs(sample.turn.y) < 1e-14
               && maxMag(sample.byPosition - winding)
                      <= 1e-10 * maxMag(winding);
    };
    return samples.size() > 1
           && std::all_of(samples.begin(), samples.end(), plain);
}

void samplePulse(
    const Block& block, const Step& step, double passTime,
    std::vector<PulseSample>& samples)
{
    const Pulse& pulse = *block.pulse;
    const double dt = step.length() / step.nPulseSamples;
    const auto area = [&](double time)
    { return pulse.shape->envelope().at(time - pulse.delay).area; };
    samples.clear();
    for (Index i = 0; i < step.nPulseSamples; ++i)
    {
        const double begin = step.begin + i * dt;
        const double end = begin + dt;
        const Complex flip =
            gammaProton * pulse.amplitude * (area(end) - area(begin));
        const Vec3 winding = block.winding(end) - block.winding(begin);
        const Vec3 firstMoment =
            (end - passTime) * winding - block.windingIntegral(begin, end);
        samples.push_back(
            {{-flip.real(), -flip.imag(), twoPi * pulse.frequency * dt},
             -winding,
             -firstMoment});
    }
}

Vec3 pulseCarrier(const Block& block, double time)
{
    return block.winding(time)
           - block.winding(block.pulse->delay + block.pulse->centre);
}

double pulsePhase(const Pulse& pulse, double time)
{
    return pulse.phase
           - twoPi * pulse.frequency * (time - pulse.delay - pulse.centre);
}

Vec3 advanceKappa(
    const ReferenceFrame& frame, Vec3& kappa, const Block& block,
    const Step& step)
{
    const Vec3 integral =
        step.length() * kappa
        + frame.carried(block.windingIntegral(step.begin, step.end));
    kappa += frame.carried(block.winding(step.end) - block.winding(step.begin));
    return integral;
}

BlochStep::BlochStep(
    Backend& backend, Index nPoints, Frame frame, bool cachePulses)
    : backend_(backend),
      nPoints_(nPoints),
      frame_(frameOf(frame)),
      sampleBuffer_(backend, maxPulseSamples),
      cache_(backend, cachePulses ? 4 * static_cast<std::size_t>(nPoints) : 0)
{
    samples_.reserve(maxPulseSamples);
    cachedSamples_.reserve(maxPulseSamples);
}

bool BlochStep::isCached(const Nutate& nutate) const
{
    return cache_.size() && nutate.dt == cachedDt_
           && nutate.before.byPosition == cachedBefore_.byPosition
           && samples_ == cachedSamples_;
}

void BlochStep::nutate(
    Envelopes& envelopes, const PointsView& points, const Block& block,
    const Step& step)
{
    Nutate nutate;
    nutate.field = envelopes.field();
    nutate.points = points;
    nutate.carriers = envelopes.carriers();
    nutate.dt = step.length();
    nutate.enter = phasor(-pulsePhase(*block.pulse, step.begin));
    nutate.leave = phasor(pulsePhase(*block.pulse, step.end));
    nutate.decay = {points, nutate.dt / 2};
    nutate.cache = cache_.data();
    nutate.cacheStride = nPoints_;
    const Vec3 before = frame_.carried(pulseCarrier(block, step.begin));
    const Vec3 after = frame_.carried(pulseCarrier(block, step.end));
    nutate.before = {-before, (nutate.dt / 2) * before};
    nutate.after = {after, (nutate.dt / 2) * after};

    samplePulse(block, step, step.middle(), samples_);
    for (PulseSample& sample : samples_)
    {
        sample.byVelocity = frame_.carried(sample.byVelocity);
    }
    if (!isCached(nutate))
    {
        sampleBuffer_.upload(samples_);
        nutate.samples = sampleBuffer_.data();
        nutate.nSamples = sizeOf(samples_);
        nutate.plain = arePlain(samples_);
        std::swap(samples_, cachedSamples_);
        cachedBefore_ = nutate.before;
        cachedDt_ = nutate.dt;
    }
    backend_.run(nutate, nPoints_);
}

void BlochStep::extend(
    Precess& interval, const PointsView& points, const Block& block,
    const Step& step, const Vec3& kappaIntegral) const
{
    interval.points = points;
    interval.dt += step.length();
    interval.byPosition +=
        frame_.uncarried(block.winding(step.begin) - block.winding(step.end));
    interval.byVelocity += kappaIntegral;
}

void precess(
    const Envelopes& envelopes, Precess interval, Index nPoints,
    Backend& backend)
{
    if (interval.dt > 0 || interval.strays)
    {
        interval.field = envelopes.field();
        interval.carriers = envelopes.driftingCarriers();
        interval.decay = {interval.points, interval.dt};
        backend.run(interval, nPoints);
    }
}

Vec3 BlochStep::advance(
    Envelopes& envelopes, const PointsView& points, const Block& block,
    const Step& step)
{
    const Vec3 kappaIntegral = advanceCarrier(envelopes, block, step);
    if (step.inPulse)
    {
        nutate(envelopes, points, block, step);
    }
    else
    {
        Precess interval;
        extend(interval, points, block, step, kappaIntegral);
        precess(envelopes, interval);
    }
    return kappaIntegral;
}

} // namespace mri
