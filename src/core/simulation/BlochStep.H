// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_BlochStep_H
#define mri_BlochStep_H

#include "Block.H"
#include "Envelopes.H"
#include "Numerics.H"
#include "Step.H"

namespace mri
{

//- The carrier during a pulse: the winding gained since its centre [rad/m]
Vec3 pulseCarrier(const Block& block, double time);

//- Of the RF field at a time in its block, beside that of the shape [rad]
double pulsePhase(const Pulse& pulse, double time);

//- Turns a step of the sequence into a kernel's arguments, and runs it
class BlochStep
{
    Backend& backend_;
    Index nPoints_;
    bool moving_;

    std::vector<PulseSample> samples_;
    Buffer<PulseSample> sampleBuffer_;

    //- The rotations of the last step in a pulse, and what they were made from.
    //  In a flow that is constant, a repeated pulse finds them here.
    Buffer<double> cache_;
    std::vector<PulseSample> cachedSamples_;
    Twist cachedBefore_;
    double cachedDt_ = 0;

    //- Free precession that has been asked for but not yet done
    Precess owed_;

    void samplePulse(const Block& block, const Step& step);
    bool isCached(const Nutate& nutate) const;
    void nutate(
        Envelopes& envelopes, const PointsView& points, const Block& block,
        const Step& step);

public:
    BlochStep(Backend& backend, Index nPoints, Frame frame, bool cachePulses);

    //- Do the free precession that is owed. Where nothing is transported in
    //  between, that of several steps adds up exactly to one pass.
    void settle(const Envelopes& envelopes);

    //- Advance kappa alone, and return its integral over the step
    Vec3 advanceCarrier(
        Envelopes& envelopes, const Block& block, const Step& step) const;

    //- Advances kappa too, and returns its integral over the step. Outside a
    //  pulse the field changes only with settle().
    Vec3 advance(
        Envelopes& envelopes, const PointsView& points, const Block& block,
        const Step& step);
};

} // namespace mri

#endif
