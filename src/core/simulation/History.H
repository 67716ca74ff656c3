// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_History_H
#define mri_History_H

#include "Listener.H"
#include "SpinState.H"

namespace mri
{

//- A History carries the magnetization from pulse to pulse, either on the mesh
//  or on particles. Every call that is not const is collective.
class History
{
    double overshoot_ = 0;

protected:
    //- Merging and damping can make the sum of the states longer than any true
    //  M. This cuts it back to that length, which always lowers the error.
    //  Collective.
    std::vector<Vec3> shortened(std::vector<Vec3> M);

public:
    virtual ~History() = default;

    //- Use this for sizes and checkpoints. Its envelopes are up to date only
    //  after synchronise(), whereas a Listener's views always are.
    virtual const SpinState& state() const = 0;

    const Domain& domain() const { return state().domain; }

    Index maxStates() const { return 2 * state().maxGroups - 1; }

    //- Return the most by which magnetization() has had to shorten M [M0].
    double overshoot() const { return overshoot_; }

    //- On a mesh, the cells limit the time step and the accuracy.
    virtual bool isOnMesh() const = 0;

    //- Add its own rows to the plan, and to the report
    virtual void describe(Findings& /*plan*/) const {}

    virtual void judge(Findings& /*findings*/) const {}

    //- See Integrator
    virtual double plannedSteps() const = 0;
    virtual bool findsItsSteps() const = 0;

    //- Estimate how long one core takes for the first `share` of the sequence
    //  [s].
    virtual double coreTime(double share) const = 0;

    //- Return the memory that this rank has yet to allocate [bytes].
    virtual double bytesToCome() const { return 0; }

    //- Take one time step, which ends at `until` at the latest.
    virtual StepRecord
    step(Playhead& playhead, double until, Listener& listener) = 0;

    //- Finish all deferred work, up to the playhead's time.
    virtual void synchronise(double now) = 0;

    //- These synchronise, and return M at the centres of the caller's cells, or
    //  the concentration of contrast agent there [mol/m^3].
    virtual std::vector<Vec3> magnetization(double now) = 0;
    virtual std::vector<double> concentration(double now) = 0;

    //- Make state() ready to be saved, and return what else a checkpoint needs.
    virtual IntegratorState save() = 0;

    //- To resume, `load` fills the state and returns what save() gave.
    using Loader = std::function<IntegratorState(SpinState&)>;
    virtual void restore(double now, const Loader& load) = 0;

    virtual void transferTerms(Record& record) = 0;

    //- Write or read any further records of the checkpoint.
    virtual void transfer(Records& /*records*/) {}
};

} // namespace mri

#endif
