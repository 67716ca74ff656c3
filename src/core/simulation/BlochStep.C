// SPDX-License-Identifier: GPL-3.0-or-later

#include "BlochStep.H"
#include "StepPlanner.H"

namespace mri
{
namespace
{

//- exp(i angle), as x and y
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

} // namespace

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

BlochStep::BlochStep(
    Backend& backend, Index nPoints, Frame frame, bool cachePulses)
    : backend_(backend),
      nPoints_(nPoints),
      moving_(frame == Frame::moving),
      sampleBuffer_(backend, StepPlanner::maxPulseSamples),
      cache_(backend, cachePulses ? 4 * static_cast<std::size_t>(nPoints) : 0)
{
    samples_.reserve(StepPlanner::maxPulseSamples);
    cachedSamples_.reserve(StepPlanner::maxPulseSamples);
}

void BlochStep::samplePulse(const Block& block, const Step& step)
{
    const Pulse& pulse = *block.pulse;
    const double dt = step.length() / step.nPulseSamples;
    const auto area = [&](double time)
    { return pulse.shape->envelope().at(time - pulse.delay).area; };
    samples_.clear();
    for (Index i = 0; i < step.nPulseSamples; ++i)
    {
        const double begin = step.begin + i * dt;
        const double end = begin + dt;
        const Complex flip =
            gammaProton * pulse.amplitude * (area(end) - area(begin));
        const Vec3 winding = block.winding(end) - block.winding(begin);

        // Spins pass their point at the middle of the step
        const Vec3 firstMoment =
            (end - step.middle()) * winding - block.windingIntegral(begin, end);
        samples_.push_back(
            {{-flip.real(), -flip.imag(), twoPi * pulse.frequency * dt},
             -winding,
             moving_ ? -firstMoment : Vec3{}});
    }
}

bool BlochStep::isCached(const Nutate& nutate) const
{
    const auto same = [](const PulseSample& a, const PulseSample& b)
    {
        return a.turn == b.turn && a.byPosition == b.byPosition
               && a.byVelocity == b.byVelocity;
    };
    return cache_.size() && nutate.dt == cachedDt_
           && nutate.before.byPosition == cachedBefore_.byPosition
           && std::equal(
               samples_.begin(), samples_.end(), cachedSamples_.begin(),
               cachedSamples_.end(), same);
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
    if (moving_)
    {
        const Vec3 before = pulseCarrier(block, step.begin);
        const Vec3 after = pulseCarrier(block, step.end);
        nutate.before = {-before, (nutate.dt / 2) * before};
        nutate.after = {after, (nutate.dt / 2) * after};
    }

    samplePulse(block, step);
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

void BlochStep::settle(const Envelopes& envelopes)
{
    if (owed_.dt > 0)
    {
        owed_.field = envelopes.field();
        owed_.carriers = envelopes.carriers();
        owed_.decay = {owed_.points, owed_.dt};
        backend_.run(std::exchange(owed_, {}), nPoints_);
    }
}

Vec3 BlochStep::advanceCarrier(
    Envelopes& envelopes, const Block& block, const Step& step) const
{
    if (!moving_)
    {
        return {};
    }
    const Vec3 integral = step.length() * envelopes.kappa
                          + block.windingIntegral(step.begin, step.end);
    envelopes.kappa += block.winding(step.end) - block.winding(step.begin);
    return integral;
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
        owed_.points = points;
        owed_.dt += step.length();
        owed_.byPosition +=
            moving_ ? Vec3{}
                    : block.winding(step.begin) - block.winding(step.end);
        owed_.byVelocity += kappaIntegral;
    }
    return kappaIntegral;
}

} // namespace mri
