// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PulseSteps_H
#define mri_PulseSteps_H

#include "BlochStep.H"
#include "StepLimits.H"
#include "WindowFlow.H"

namespace mri
{

//- Cuts pulses into the Bloch steps that the points take
class PulseSteps
{
    const Domain& domain_;
    const WindowFlow& flow_;

    //- The mesh's measures with the reach of the points, and the limits for
    //  those
    MeshMeasures measures_;
    const SpinExtremes extremes_;
    const SplitLimits limits_;

    //- The pieces of one Bloch step and of a whole pulse
    std::vector<PulseSample> samples_;
    std::vector<PulseSample> wholePulse_;

    //- How many steps a segment has, and how many pieces a step
    std::pair<Index, Index> countsOf(const Block& block) const;

public:
    //- The most segments of any pulse, and how many kinds of pulse are worth
    //  keeping the response of
    Index mostSegments = 1;
    Index nKinds = 1;

    //- See Lattice::reach
    PulseSteps(
        const Domain& domain, const SpinExtremes& extremes, const Vec3& reach,
        const WindowFlow& flow);

    //- Call visit(number, steps to a segment, length of a step, its pieces)
    template<class Visitor>
    void forEachStep(const Block& block, const Visitor& visit)
    {
        const Pulse& pulse = *block.pulse;
        const auto [inSegment, nSamples] = countsOf(block);
        const Index nSteps = flow_.nSegments(pulse) * inSegment;
        const double dt = (pulse.end() - pulse.delay) / nSteps;
        for (Index n = 0; n < nSteps; ++n)
        {
            const Step step{
                0, pulse.delay + n * dt, pulse.delay + (n + 1) * dt, true,
                nSamples};
            samplePulse(
                block, step, flow_.middleOf(pulse, n / inSegment), samples_);
            visit(n, inSegment, step.length(), samples_);
        }
    }

    //- Equal for pulses that differ only in their RF phase; holds until the
    //  next call
    const std::vector<PulseSample>& kindOf(const Block& block);
};

} // namespace mri

#endif
