// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Integrator_H
#define mri_Integrator_H

#include "Listener.H"
#include "MeshState.H"

namespace mri
{

//- Advances a MeshState in time. Every call is collective.
class Integrator
{
public:
    virtual ~Integrator() = default;

    //- One time step, which ends at `until` at the latest
    virtual StepRecord
    step(Playhead& playhead, double until, Listener& listener) = 0;

    //- Do all that has been put off, up to the playhead's time
    virtual void synchronise(double now) = 0;

    //- Settles the precession, but leaves transport as it is, so that a run
    //  goes on as if nothing had been saved
    virtual IntegratorState save() = 0;

    //- The state may be another kind of integrator's
    virtual void restore(const IntegratorState& saved, double now) = 0;

    virtual double plannedSteps() const = 0;

    //- Whether the steps are found only as the run goes. The planned ones are
    //  then a floor, and each is worth recording.
    virtual bool findsItsSteps() const = 0;
};

} // namespace mri

#endif
