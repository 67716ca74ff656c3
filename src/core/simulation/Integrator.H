// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Integrator_H
#define mri_Integrator_H

#include "MeshState.H"
#include "Playhead.H"

namespace mri
{

//- Follows the history as it is played, and may look at it
class Listener
{
public:
    //- Does the work that is put off and returns the view, so it costs nothing
    //  unless it is called
    class Look
    {
    public:
        virtual ~Look() = default;
        virtual SettledView operator()() const = 0;
    };

    virtual ~Listener() = default;

    //- The playhead is at the start of a pulse, and the envelopes have the
    //  carriers for it
    virtual void
    pulseBegins(const Playhead& playhead, const SettledView& view) = 0;

    //- A Bloch step is being taken from the playhead on. The view is for the
    //  time `now` in its block, which is one of the step's ends.
    virtual void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) = 0;
};

//- A Look that calls a function, with none of the allocation of std::function
template<class Function>
class LookBy : public Listener::Look
{
    Function function_;

public:
    explicit LookBy(Function function) : function_(std::move(function)) {}

    SettledView operator()() const override { return function_(); }
};

//- What an integrator carries from one step to the next, for a checkpoint
struct IntegratorState
{
    //- By how much transport is behind the playhead [s]
    double lag = 0;

    //- If steps are controlled, the length that the next will try [s]
    std::optional<double> proposal;
};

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
