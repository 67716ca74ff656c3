// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Simulation_H
#define mri_Simulation_H

#include "BlochStep.H"
#include "Coherences.H"
#include "CoupledStep.H"
#include "QuadratureMesh.H"
#include "Receiver.H"
#include "StepPlanner.H"
#include "Transport.H"

#include <iosfwd>

namespace mri
{

//- What is simulated. All of it must outlive the Simulation, but for `spins`.
struct Experiment
{
    const Mesh& mesh;
    const Spins& spins;
    const Sequence& sequence;
    const Flow& flow;
    Numerics numerics;
};

//- Steps transport and the Bloch equations, split or coupled. In Strang
//  splitting the halves of transport that meet between two steps are merged, so
//  transport lags the clock until synchronise() is called. Every call is
//  collective.
class Simulation
{
public:
    //- Where the run stands; saved as it is in a checkpoint
    struct Progress
    {
        Clock clock;

        //- The last block whose pulse has begun
        Index pulseBlock = -1;

        //- Readouts in the blocks before the clock's
        Index nReadouts = 0;

        //- At the start of the clock's block [cycles/m]
        Vec3 k;

        double nSteps = 0;
    };

private:
    const Sequence& sequence_;
    const Flow& flow_;
    Numerics numerics_;
    Backend& backend_;
    const Communicator& ranks_;
    const OrderedMesh mesh_;

    MeshMeasures measures_;
    FlowSurvey survey_;

    //- Whether spins move at all
    bool flowing_;

    //- With scheme dG, this holds the spins in place of the cells
    std::unique_ptr<const QuadratureMesh> quadrature_;

    Index maxGroups_;

    //- In the order of mesh_; needed only during construction
    Spins spins_;
    Points points_;
    Receiver receiver_;
    Halo halo_;
    std::unique_ptr<TransportScheme> transport_;
    FlowCache flowCache_;
    Envelopes envelopes_;
    Coherences coherences_;
    BlochStep blochStep_;
    std::unique_ptr<CoupledStep> coupled_;
    StepPlanner planner_;

    //- Of the cells in their original order
    Fingerprint meshFingerprint_;
    Fingerprint spinsFingerprint_;

    Progress progress_;
    StepRecord lastStep_;

    //- By how much transport lags the clock [s]
    double lag_ = 0;

    double overshoot_ = 0;

    Index pointsPerCell() const
    {
        return quadrature_ ? quadrature_->pointsPerCell() : 1;
    }

    std::unique_ptr<TransportScheme> makeTransport();

    PointsView pointsAt(double time)
    {
        return points_.view(transport_->velocity(flowCache_, time));
    }

    bool sheared() const { return flow_.live() || survey_.peak.sheared; }

    //- If the step is in a pulse: settle, and at its start regroup
    void prepareForPulse(const Step& step);

    //- The Bloch part of a split step. Returns the integral of kappa.
    Vec3 evolve(const Step& step, SampleSink& sink);

    void moveClock(const Step& step);

    //- One step of either kind. Returns whether it ends at a knot of the flow.
    bool stepSplit(double until, SampleSink& sink);
    bool stepCoupled(double until, SampleSink& sink);

    //- Carry transport to `ahead` of the clock
    void transportTo(double ahead);

    void receive(
        const Step& step, double now, const PointsView& points,
        SampleSink& sink);

    friend class Checkpoint;

public:
    Simulation(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks);

    double time() const
    {
        return sequence_.startTime(progress_.clock.block)
               + progress_.clock.offset;
    }

    bool finished() const { return progress_.clock.block == sequence_.size(); }

    bool reached(double until) const
    {
        return finished() || time() > until - 2 * timeTolerance;
    }

    //- One step, which ends at `until` at the latest; none once that is reached
    void step(double until, SampleSink& sink);

    //- Steps up to a time or the end of the sequence, then synchronises
    void advanceTo(double until, SampleSink& sink);

    //- Bring transport level with the clock
    void synchronise();

    //- M at the cell centres. Synchronises.
    std::vector<Vec3> magnetization();

    const Sequence& sequence() const { return sequence_; }

    const Flow& flow() const { return flow_; }

    const Numerics& numerics() const { return numerics_; }

    const Backend& backend() const { return backend_; }

    const Communicator& ranks() const { return ranks_; }

    const MeshMeasures& measures() const { return measures_; }

    const FlowSurvey& survey() const { return survey_; }

    const Progress& progress() const { return progress_; }

    //- Level with the clock only after synchronise()
    const Envelopes& envelopes() const { return envelopes_; }

    const StepRecord& lastStep() const { return lastStep_; }

    const StateRecord& stateRecord() const { return coherences_.record; }

    //- The most by which magnetization() has had to shorten M
    double overshoot() const { return overshoot_; }

    Index maxStates() const { return 2 * maxGroups_ - 1; }

    Index nStates() const { return envelopes_.nStates(); }

    Index nCoils() const { return receiver_.nCoils(); }

    //- Exact for a split scheme in a constant flow, with no write before the
    //  end. Otherwise an upper bound if split, and an estimate if coupled.
    double plannedSteps() const
    {
        return planner_.count(survey_.peak, flow_.constant()) + survey_.nKnots;
    }
};

} // namespace mri

#endif
