// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CoupledStep_H
#define mri_CoupledStep_H

#include "Block.H"
#include "ButcherTableau.H"
#include "Points.H"
#include "Step.H"
#include "TransportScheme.H"

namespace mri
{

//- A CoupledStep advances transport and the Bloch equations together by an
//  explicit Runge-Kutta scheme: Heun's (RK2), Bogacki and Shampine's (RK32), or
//  Dormand and Prince's (RK54). The last two keep the estimated error of a
//  step, as a root mean square over the volume, within absTol + relTol |M|. All
//  keep to the Courant limit.
class CoupledStep
{
    const ButcherTableau& tableau_;
    const Numerics& numerics_;
    const Points& points_;

    //- Of all ranks [m^3]
    double meshVolume_;

    Envelopes& envelopes_;
    TransportScheme& transport_;
    FlowCache& flow_;
    Backend& backend_;
    const Communicator& ranks_;

    //- The rate of change of the envelopes at each stage [M0/s]
    std::vector<Buffer<StateNumber>> rates_;

    //- Whether the first rate is that of the envelopes as they stand
    bool firstRateKnown_ = false;

    FieldView rate(int stage) const;

    void evaluate(
        int stage, const FieldView& state, const Block& block,
        double blockStart, const Step& step);

    //- result = startWeight envelopes + dt sum of weight rate
    void combine(
        double startWeight, const double* weights, double dt,
        StateNumber* result);

    double measureError(const Step& step);

public:
    //- What the step control asks for next [s]
    double proposal = unlimited;

    CoupledStep(
        const Numerics& numerics, const Points& points, double meshVolume,
        Envelopes& envelopes, TransportScheme& transport, FlowCache& flow,
        Backend& backend, const Communicator& ranks);

    bool controlsSteps() const { return tableau_.errorOrder > 0; }

    //- The limit on the next step that the planner cannot know
    double longest(const Vec3& speed) const;

    //- Call when the envelopes are changed by others, or the field jumps
    void interrupt() { firstRateKnown_ = false; }

    //- Returns the step's error in units of the tolerance, and zero with no
    //  step control. Above 1 the step is not taken. Leaves kappa alone.
    //  Collective.
    double attempt(const Block& block, double blockStart, const Step& step);
};

} // namespace mri

#endif
