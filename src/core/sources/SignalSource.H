// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SignalSource_H
#define mri_SignalSource_H

#include "Findings.H"
#include "Playhead.H"
#include "SampleQueue.H"

namespace mri
{

//- Some spins that give signal. A Scan adds up the samples of its sources, each
//  of which goes through the sequence at its own pace. Every call that is not
//  const is collective.
class SignalSource
{
public:
    //- As the plan and the report call it
    const std::string name;

    //- The source appends to this, and the scan takes from it. Once the
    //  playhead has passed a pulse, all samples before that pulse must have
    //  been appended; and at the end of the sequence, all.
    SampleQueue samples;

    SignalSource(std::string called, Index nCoils)
        : name(std::move(called)), samples(nCoils)
    {
    }

    virtual ~SignalSource() = default;

    virtual const Playhead& playhead() const = 0;

    //- If so, it may not be stepped past the time of the flow's solver
    virtual bool followsLiveFlow() const = 0;

    //- One step, which ends at `until` at the latest; none once that is
    //  reached. A step may take no time.
    virtual void step(double until) = 0;

    struct Cost
    {
        //- Of the whole scan on one core, summed over the ranks [s]
        double coreTime = 0;

        //- Upper bounds of the memory that this rank has yet to take: for the
        //  rest of the run, and for a moment [bytes]
        double keptBytes = 0;
        double passingBytes = 0;
    };

    //- Before the first step. Collective.
    virtual Cost cost() const = 0;

    //- Shares of the work, in the seconds of Cost::coreTime
    struct Workload
    {
        double done = 0;
        double left = 0;

        //- The part of what is left that reuses the history
        double ofReplay = 0;
    };

    //- Of a run up to a time of the sequence [s]; zeros if it is not known
    virtual Workload workload(double /*until*/) const { return {}; }

    //- The wall time that reusing the history would take, from working out a
    //  part of it [s]. The source is then of no further use.
    virtual double timeReplay() { return 0; }

    //- One row for the plan
    virtual std::string description() const = 0;

    //- Add the error of its signal so far to the report
    virtual void judge(Findings& findings) const = 0;

    //- What the first source's checkpoint says of the whole scan
    struct ScanState
    {
        //- The length of the signal file
        std::uint64_t signalBytes = 0;

        Index nFurtherSources = 0;
    };

    //- Write its checkpoint, with the samples that wait, or go on from that
    virtual void save(const std::string& path, const ScanState& scan) = 0;
    virtual ScanState restore(const std::string& path) = 0;
};

} // namespace mri

#endif
