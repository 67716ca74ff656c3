// SPDX-License-Identifier: GPL-3.0-or-later

#include "SequenceSummary.H"
#include "mriConstants.H"

#include <set>

namespace mri
{
namespace
{

//- The integral of k from the excitation to a time in a block [cycles s/m]
Vec3 kIntegral(
    const Block& block, const Vec3& atStart, const Vec3& kAtStart, double time)
{
    const auto gain = [&](double begin, const Vec3& k, double end) {
        return (end - begin) * k
               + (1 / twoPi) * block.windingIntegral(begin, end);
    };
    const double centre =
        block.pulse ? block.pulse->delay + block.pulse->centre : 0;
    if (!block.pulse || block.pulse->use == PulseUse::other || time < centre)
    {
        return atStart + gain(0, kAtStart, time);
    }
    const Vec3 atCentre = block.pulse->use == PulseUse::refocusing
                              ? -(atStart + gain(0, kAtStart, centre))
                              : Vec3{};
    return atCentre + gain(centre, block.k(kAtStart, centre), time);
}

//- Of the pulse as a whole
double phaseOf(const Pulse& pulse)
{
    return pulse.phase
           + std::arg(pulse.amplitude * pulse.shape->envelope().area());
}

Index centreSampleOf(const Acquisition& acquisition)
{
    Index centre = 0;
    double nearest = unlimited;
    for (Index sample = 0; sample < acquisition.window().nSamples; ++sample)
    {
        // Of two that are equally near, the later, as with an FFT's index n/2
        const double distance = mag(acquisition.k(sample));
        if (distance < nearest * (1 + 1e-9) && (distance > 0 || nearest > 0))
        {
            nearest = distance;
            centre = sample;
        }
    }
    return centre;
}

void measureGradients(SequenceSummary& summary, const Sequence& sequence)
{
    Vec3 last;
    double lastTime = 0;
    const auto reach = [&](double time, const Vec3& value)
    {
        const Vec3 change = cmptMag(value - last);
        summary.peakGradient = cmptMax(summary.peakGradient, cmptMag(value));
        if (time - lastTime > timeTolerance)
        {
            summary.peakSlewRate =
                cmptMax(summary.peakSlewRate, (1 / (time - lastTime)) * change);
        }
        else if (maxMag(change) > 1e-5)
        {
            summary.jumps = true;
        }
        last = value;
        lastTime = time;
    };
    for (Index i = 0; i < sequence.size(); ++i)
    {
        const Block& block = sequence[i];
        const auto& points = block.gradient.points();
        lastTime = 0;
        if (points.empty() || points.front().time > timeTolerance)
        {
            reach(0, {});
            lastTime = points.empty() ? 0 : points.front().time;
        }
        for (const auto& point : points)
        {
            reach(point.time, point.value);
        }
        if (block.gradient.end() < block.duration - timeTolerance)
        {
            reach(lastTime, {});
        }
    }
}

} // namespace

void forEachAcquisition(
    const Sequence& sequence,
    const std::function<void(const Acquisition&)>& visit)
{
    Acquisition acquisition;
    Vec3 integral;
    for (Index i = 0; i < sequence.size(); ++i)
    {
        const Block& block = sequence[i];
        if (block.pulse && block.pulse->use == PulseUse::excitation)
        {
            acquisition.excited = sequence.startTime(i) + block.pulse->delay
                                  + block.pulse->centre;
            acquisition.excitation = &block;
            acquisition.excitationNumber = i;
            acquisition.spinPhase = phaseOf(*block.pulse);
        }
        if (block.pulse && block.pulse->use == PulseUse::refocusing)
        {
            // m starts a quarter turn from its pulse, and is mirrored in this
            // one
            acquisition.spinPhase = std::remainder(
                2 * phaseOf(*block.pulse) - pi - acquisition.spinPhase, twoPi);
        }
        if (block.readout)
        {
            acquisition.block = &block;
            acquisition.blockNumber = i;
            acquisition.blockStart = sequence.startTime(i);
            acquisition.centreSample = sequence.echoSample
                                           ? *sequence.echoSample
                                           : centreSampleOf(acquisition);
            acquisition.firstMoment = -kIntegral(
                block, integral, acquisition.kAtBlockStart,
                block.readout->sampleTime(acquisition.centreSample));
            visit(acquisition);
        }
        integral = kIntegral(
            block, integral, acquisition.kAtBlockStart, block.duration);
        acquisition.kAtBlockStart =
            block.k(acquisition.kAtBlockStart, block.duration);
    }
}

Vec3 halfSecondMoment(const Sequence& sequence, const Acquisition& readout)
{
    // It is the integral over time of the integral of k
    constexpr int nPieces = 200;
    Vec3 k;
    Vec3 integral;
    Vec3 moment;
    for (Index i = readout.excitationNumber; i <= readout.blockNumber; ++i)
    {
        const Block& block = sequence[i];
        const double begin =
            std::max(readout.excited - sequence.startTime(i), 0.0);
        const double end =
            i < readout.blockNumber
                ? block.duration
                : readout.window().sampleTime(readout.centreSample);
        const double dt = (end - begin) / nPieces;
        for (int n = 0; n < nPieces; ++n)
        {
            const double time = begin + (n + 0.5) * dt;
            const bool flipped =
                block.pulse && block.pulse->use == PulseUse::refocusing
                && std::abs(time - block.pulse->delay - block.pulse->centre)
                       <= dt / 2;
            moment = (flipped ? -1 : 1) * moment
                     + dt * kIntegral(block, integral, k, time);
        }
        integral = kIntegral(block, integral, k, block.duration);
        k = block.k(k, block.duration);
    }
    return moment;
}

Vec3 sliceOf(const Block& block)
{
    const PulseShape& shape = *block.pulse->shape;
    const Vec3 gradient =
        block.gradient.at(block.pulse->delay + block.pulse->centre).value;
    const double area = std::abs(shape.envelope().area());
    if (isZero(gradient)
        || area <= 0.2 * shape.meanMagnitude() * shape.duration())
    {
        return {};
    }
    const double bandwidth = shape.peak() / area;
    return (bandwidth / (gammaBar * dot(gradient, gradient))) * gradient;
}

SequenceSummary::SequenceSummary(const Sequence& sequence)
{
    measureGradients(*this, sequence);

    std::set<double> angles;
    std::vector<double> intervals;
    double lastExcited = -1;
    for (Index i = 0; i < sequence.size(); ++i)
    {
        const auto& pulse = sequence[i].pulse;
        if (!pulse)
        {
            continue;
        }
        angles.insert(
            std::round(100 * pulse->flipAngle() / degree) * degree / 100);
        const Vec3 slice = sliceOf(sequence[i]);
        if (!isZero(slice)
            && (isZero(thinnestSlice) || mag(slice) < mag(thinnestSlice)))
        {
            thinnestSlice = slice;
        }
        if (pulse->use == PulseUse::excitation)
        {
            const double excited =
                sequence.startTime(i) + pulse->delay + pulse->centre;
            if (lastExcited >= 0)
            {
                intervals.push_back(excited - lastExcited);
            }
            lastExcited = excited;
        }
    }
    flipAngles.assign(angles.begin(), angles.end());
    std::sort(intervals.begin(), intervals.end());
    TR = intervals.empty() ? 0 : intervals[(intervals.size() - 1) / 2];

    double nearest = unlimited;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& acquisition)
        {
            nSamples += acquisition.window().nSamples;
            if (!acquisition.excitation
                || acquisition.window().kind != Readout::Kind::imaging)
            {
                return;
            }
            for (Index sample = 0; sample < acquisition.window().nSamples;
                 ++sample)
            {
                kMax = cmptMax(kMax, cmptMag(acquisition.k(sample)));
            }
            const double distance =
                mag(acquisition.k(acquisition.centreSample));
            if (distance < nearest - 1e-3)
            {
                nearest = distance;
                TE = acquisition.time(acquisition.centreSample)
                     - acquisition.excited;
            }
        });
}

} // namespace mri
