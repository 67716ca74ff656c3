// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StepLimits_H
#define mri_StepLimits_H

#include "Points.H"
#include "ReferenceFrame.H"
#include "Step.H"

namespace mri
{

//- No Bloch step cuts its pulse into more pieces
constexpr Index maxPulseSamples = 1024;

//- Heun's method gains a phase of 1/6 of the square of this per radian
constexpr double maxTurnOfRK2 = 0.02;

//- Into how many equal pieces a length must be cut
inline double pieces(double length, double longest)
{
    return std::max(1.0, std::ceil(length / longest - 1e-7));
}

//- What the sequence allows the steps of one kind of time scheme. `speed` is
//  the largest size of each component of the velocity [m/s].
class StepLimits
{
protected:
    const ReferenceFrame& frame_;
    const MeshMeasures& mesh_;
    const SpinExtremes& points_;

    //- The fastest that any spin turns about z under a gradient, and about the
    //  RF field [rad/s]
    double precessionRate(
        const Vec3& gradient, const Step& span, const Vec3& speed) const;
    double nutationRate(const Pulse& pulse) const;

public:
    StepLimits(
        const ReferenceFrame& frame, const MeshMeasures& mesh,
        const SpinExtremes& points)
        : frame_(frame), mesh_(mesh), points_(points)
    {
    }

    virtual ~StepLimits() = default;

    //- How finely the pulse must be sampled within a span [s]
    double pulseResolution(
        const Block& block, const Step& span, const Vec3& speed) const;

    //- The steps per second that a span needs
    virtual double
    rate(const Block& block, const Step& span, const Vec3& speed) const = 0;

    //- Where steps must stop in a span that reaches to the next corner [s]
    virtual double endOfSpan(const Block& block, const Step& span) const = 0;

    //- Whether one step of transport may serve several Bloch steps
    virtual bool mayPassCorners() const = 0;
};

class SplitLimits : public StepLimits
{
public:
    using StepLimits::StepLimits;

    double rate(
        const Block& block, const Step& span, const Vec3& speed) const override;

    double endOfSpan(const Block& /*block*/, const Step& span) const override
    {
        return span.end;
    }

    bool mayPassCorners() const override { return frame_.mayPassCorners(); }
};

//- Coupled steps of a fixed length. They stop at every sample.
class CoupledLimits : public StepLimits
{
public:
    using StepLimits::StepLimits;

    double rate(
        const Block& block, const Step& span, const Vec3& speed) const override;
    double endOfSpan(const Block& block, const Step& span) const override;

    bool mayPassCorners() const override { return false; }
};

//- Coupled steps whose length follows from an estimate of their error
class ControlledLimits : public CoupledLimits
{
public:
    using CoupledLimits::CoupledLimits;

    double rate(
        const Block& block, const Step& span, const Vec3& speed) const override;
};

} // namespace mri

#endif
