// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_History_H
#define mri_History_H

#include "Listener.H"
#include "SpinState.H"

namespace mri
{

//- What the spins remember from pulse to pulse, on the mesh or along paths.
//  Every call that is not const is collective.
class History
{
    double overshoot_ = 0;

protected:
    //- A sum of envelopes can be longer than any solution. The nearest value
    //  that is not is always the better one. Collective.
    std::vector<Vec3> shortened(std::vector<Vec3> M);

public:
    virtual ~History() = default;

    //- For sizes and records. Its envelopes are up to date only after
    //  synchronise(); a Listener gets views that always are.
    virtual const SpinState& state() const = 0;

    const Domain& domain() const { return state().domain; }

    Index maxStates() const { return 2 * state().maxGroups - 1; }

    //- The most by which magnetization() has had to shorten M [M0]
    double overshoot() const { return overshoot_; }

    //- If so, the cells limit its steps and its accuracy
    virtual bool isOnMesh() const = 0;

    //- Add its own rows to the plan, and to the report
    virtual void describe(Findings& /*plan*/) const {}

    virtual void judge(Findings& /*findings*/) const {}

    //- See Integrator
    virtual double plannedSteps() const = 0;
    virtual bool findsItsSteps() const = 0;

    //- Roughly how long one core takes for the first share of the sequence [s]
    virtual double coreTime(double share) const = 0;

    //- What this rank has yet to take [bytes]
    virtual double bytesToCome() const { return 0; }

    //- One time step, which ends at `until` at the latest
    virtual StepRecord
    step(Playhead& playhead, double until, Listener& listener) = 0;

    //- Do all that has been put off, up to the playhead's time
    virtual void synchronise(double now) = 0;

    //- M at the centres of the caller's cells, and the concentration of the
    //  contrast agent there [mol/m^3]. Both synchronise.
    virtual std::vector<Vec3> magnetization(double now) = 0;
    virtual std::vector<double> concentration(double now) = 0;

    //- What a checkpoint needs beside state(), which is then fit to be saved
    virtual IntegratorState save() = 0;

    //- Go on from what `load` puts into the state and returns
    using Loader = std::function<IntegratorState(SpinState&)>;
    virtual void restore(double now, const Loader& load) = 0;

    virtual void transferTerms(Record& record) = 0;

    //- Any further records of its own
    virtual void transfer(Records& /*records*/) {}
};

} // namespace mri

#endif
