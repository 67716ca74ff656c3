// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SplitIntegrator_H
#define mri_SplitIntegrator_H

#include "BlochStep.H"
#include "Integrator.H"
#include "StepPlanner.H"

namespace mri
{

//- A SplitIntegrator alternates transport with Bloch steps. A Bloch step is an
//  exact rotation between two half relaxations. With Strang's splitting, a step
//  from t to t + dt does this:
//
//  1. The StepPlanner chooses dt.
//  2. If a pulse begins, the states are regrouped and the Listener is told.
//  3. Transport runs from t - lag to t + dt/2.
//  4. The Bloch steps follow. The Listener takes its samples after a step in a
//     pulse, and before any other.
//  5. If the flow is sheared, the envelopes are damped.
//  6. At a snapshot time of the flow, transport catches up with t + dt.
//
//  To save passes over the mesh, two kinds of work are deferred. The halves of
//  transport that meet between two steps are done as one, and free precession
//  adds up until something reads or moves the envelopes. Other classes read
//  them through a SettledView, in which that precession has been applied.
class SplitIntegrator : public Integrator
{
    MeshState& state_;
    StepPlanner planner_;
    BlochStep bloch_;

    //- The share of a step by which transport runs ahead of the Bloch step
    double lead_;

    //- By how much transport is behind the playhead [s]
    double lag_ = 0;

    //- Free precession that has not been done yet
    Precess owed_;

    //- Where the Bloch steps stand
    Clock clock_;

    void settle() { state_.settle(clock_, lag_, std::exchange(owed_, {})); }

    SettledView settledView(const PointsView& points);

    //- Carry transport to `ahead` of the time `now` [s]
    void transportTo(double now, double ahead);

    //- One Bloch step. Returns the integral of kappa over it [rad s/m].
    Vec3 evolve(Playhead& playhead, const Step& step, Listener& listener);

public:
    //- `lead` is 1/2 for Strang's splitting, and 1 for Lie's
    SplitIntegrator(MeshState& state, double lead);

    StepRecord
    step(Playhead& playhead, double until, Listener& listener) override;
    void synchronise(double now) override;
    IntegratorState save() override;
    void restore(const IntegratorState& saved, double now) override;

    double plannedSteps() const override
    {
        return planner_.count(
            state_.domain.survey.peak, state_.domain.flow.constant());
    }

    bool findsItsSteps() const override { return false; }
};

} // namespace mri

#endif
