// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Simulation_H
#define mri_Simulation_H

#include "BlochStep.H"
#include "CoupledStep.H"
#include "QuadratureMesh.H"
#include "Receiver.H"
#include "Scan.H"
#include "StepPlanner.H"
#include "Transport.H"

#include <iosfwd>

namespace mri
{

//- A Scan under its released name, with the calls that it had then
class Simulation : public Scan
{
public:
    using Progress = mri::Progress;

    using Scan::Scan;
    using Scan::step;

    //- Looks at another scan, and must not be stepped
    explicit Simulation(const Scan* other) : Scan(other) {}

    void step(double until, mri::SampleSink& sink)
    {
        sendTo(&sink);
        step(until);
        sendTo(nullptr);
    }

    //- Steps up to a time or the end of the sequence, then synchronises
    void advanceTo(double until, mri::SampleSink& sink)
    {
        while (!reached(until))
        {
            step(until, sink);
        }
        synchronise();
    }

    const Sequence& sequence() const { return domain().sequence; }

    const Flow& flow() const { return domain().flow; }

    const Numerics& numerics() const { return domain().numerics; }

    const Backend& backend() const { return domain().backend; }

    const Communicator& ranks() const { return domain().ranks; }

    const MeshMeasures& measures() const { return domain().measures; }

    const FlowSurvey& survey() const { return domain().survey; }

    //- Level with the clock only after synchronise()
    const Envelopes& envelopes() const { return history().state().envelopes; }

    const StateRecord& stateRecord() const
    {
        return history().state().coherences.record;
    }

    double overshoot() const { return history().overshoot(); }

    Index maxStates() const { return history().maxStates(); }

    Index nStates() const { return envelopes().nStates(); }

    Index nCoils() const { return echo().nCoils(); }
};

} // namespace mri

#endif
