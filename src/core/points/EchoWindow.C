// SPDX-License-Identifier: GPL-3.0-or-later

#include "EchoWindow.H"

#include "BlochStep.H"

namespace mri
{

EchoWindow::EchoWindow(const Sequence& sequence, Index pulseBlock)
    : block(pulseBlock)
{
    const Pulse& pulse = *sequence[block].pulse;

    // The winding and the time at the start of each block
    Vec3 winding = pulseCarrier(sequence[block], 0);
    double time = -pulse.end();

    // The same for the winding's integral
    const double centre = pulse.delay + pulse.centre;
    Vec3 integral =
        -(centre * winding + sequence[block].windingIntegral(0, centre));

    for (Index n = block; n < sequence.size(); ++n)
    {
        const Block& played = sequence[n];
        const auto integralAt = [&](double offset) {
            return integral + offset * winding
                   + played.windingIntegral(0, offset);
        };
        const bool isLast = n > block && played.pulse;
        lastBlock = n;
        if (played.readout)
        {
            const Readout& readout = *played.readout;
            const auto [first, last] = samplesIn(sequence, n);
            for (Index sample = first; sample < last; ++sample)
            {
                kappas.push_back(
                    winding + played.winding(readout.sampleTime(sample)));
                length = time + readout.sampleTime(sample);
                const Clock clock{n, readout.sampleTime(sample)};
                firstSample = kappas.size() == 1 ? clock : firstSample;
                if (mag(kappas.back()) < leastWinding)
                {
                    leastWinding = mag(kappas.back());
                    centralSample = clock;
                    firstMoment = integralAt(readout.sampleTime(sample));
                }
            }
        }
        if (isLast)
        {
            toNextPulse = winding - pulseCarrier(played, 0);
            return;
        }
        integral = integralAt(played.duration);
        winding += played.winding(played.duration);
        time += played.duration;
    }
}

std::pair<Index, Index>
EchoWindow::samplesIn(const Sequence& sequence, Index n) const
{
    const std::optional<Readout>& readout = sequence[n].readout;
    const std::optional<Pulse>& pulse = sequence[n].pulse;
    if (!readout)
    {
        return {0, 0};
    }
    return {
        n == block ? readout->samplesUpTo(pulse->end()) : 0,
        n > block && pulse ? readout->samplesUpTo(pulse->delay)
                           : readout->nSamples};
}

bool EchoWindow::brings(
    const Vec3& q, const Tensor3& axes, const Vec3& band) const
{
    return std::any_of(
        kappas.begin(), kappas.end(),
        [&](const Vec3& kappa)
        { return cmptMax(cmptMag(axes * (q + kappa)), band) == band; });
}

} // namespace mri
