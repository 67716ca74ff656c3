// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Integrator_H
#define mri_Integrator_H

#include "Listener.H"
#include "MeshState.H"

namespace mri
{

//- An Integrator advances a MeshState in time. Every call is collective.
class Integrator
{
public:
    virtual ~Integrator() = default;

    //- Take one time step, which ends at `until` at the latest.
    virtual StepRecord
    step(Playhead& playhead, double until, Listener& listener) = 0;

    //- Finish all deferred work, up to the playhead's time.
    virtual void synchronise(double now) = 0;

    //- This applies the deferred precession but leaves transport as it is, so
    //  that saving does not change the run.
    virtual IntegratorState save() = 0;

    //- The state may have been saved by another kind of integrator.
    virtual void restore(const IntegratorState& saved, double now) = 0;

    virtual double plannedSteps() const = 0;

    //- This tells whether the steps are adaptive. The planned number is then a
    //  lower bound, and each step is worth logging.
    virtual bool findsItsSteps() const = 0;
};

} // namespace mri

#endif
