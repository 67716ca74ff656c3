// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SignalSource_H
#define mri_SignalSource_H

#include "Findings.H"
#include "Playhead.H"
#include "SampleQueue.H"

namespace mri
{

//- A SignalSource is a set of spins that gives signal, such as the fluid or
//  still tissue. A Scan adds up the samples of its sources, each of which goes
//  through the sequence at its own pace. Every call that is not const is
//  collective.
class SignalSource
{
public:
    //- The plan and the report call the source by this name.
    const std::string name;

    //- The source appends to this queue, and the scan takes from it. Once the
    //  playhead has passed a pulse, all samples before that pulse must have
    //  been appended. At the end of the sequence, all samples must have been.
    SampleQueue samples;

    SignalSource(std::string called, Index nCoils)
        : name(std::move(called)), samples(nCoils)
    {
    }

    virtual ~SignalSource() = default;

    virtual const Playhead& playhead() const = 0;

    //- A source that follows a live flow must not be stepped past the time of
    //  the flow's solver.
    virtual bool followsLiveFlow() const = 0;

    //- Take one step, which ends at `until` at the latest, or do nothing if
    //  that time has been reached. A step may leave the playhead where it is.
    virtual void step(double until) = 0;

    struct Cost
    {
        //- The whole scan takes one core this long, summed over the ranks [s].
        double coreTime = 0;

        //- These bound the memory that this rank has yet to allocate: for the
        //  rest of the run, and temporarily [bytes].
        double keptBytes = 0;
        double passingBytes = 0;
    };

    //- Predict the cost. Call this before the first step. Collective.
    virtual Cost cost() const = 0;

    //- A Workload divides the work, in the seconds of Cost::coreTime.
    struct Workload
    {
        double done = 0;
        double left = 0;

        //- This much of `left` is spent on reusing the history.
        double ofReplay = 0;
    };

    //- Return the workload of a run up to a time of the sequence [s], or zeros
    //  if it is not known.
    virtual Workload workload(double /*until*/) const { return {}; }

    //- Predict the wall time for reusing the history, by computing a part of it
    //  [s]. The source cannot be used afterwards.
    virtual double timeReplay() { return 0; }

    //- Return one row for the plan.
    virtual std::string description() const = 0;

    //- Add the error of its signal so far to the report
    virtual void judge(Findings& findings) const = 0;

    //- The first source's checkpoint holds these facts about the whole scan.
    struct ScanState
    {
        //- The length of the signal file
        std::uint64_t signalBytes = 0;

        Index nFurtherSources = 0;
    };

    //- Write a checkpoint, including the queued samples, or resume from one.
    virtual void save(const std::string& path, const ScanState& scan) = 0;
    virtual ScanState restore(const std::string& path) = 0;
};

} // namespace mri

#endif
