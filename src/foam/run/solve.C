// SPDX-License-Identifier: GPL-3.0-or-later

#include "makeFlow.H"
#include "mriRun.H"
#include "runControls.H"
#include "solve.H"
#include "storedCase.H"

#include <csignal>

namespace Foam
{
namespace
{

volatile std::sig_atomic_t caughtSignal = 0;

//- A second signal ends the run at once
extern "C" void noteSignal(int number)
{
    caughtSignal = number;
    std::signal(number, SIG_DFL);
}

void begin(mriRun& run, const runControls& controls)
{
    const std::vector<instant> times = run.folders().checkpointTimes();
    if (controls.resumeLatest && !times.empty())
    {
        run.resume(times.back());
        return;
    }
    if (controls.resumeLatest && run.folders().hasResults())
    {
        throw mri::Error(
            "the case holds results, but no checkpoint for this number of "
            "ranks. Resume as it was run, or replace them with 'startFrom "
            "startTime;' in system/controlDict");
    }
    if (controls.startTime == 0)
    {
        run.startAfresh();
        return;
    }

    std::vector<std::string> names;
    for (const instant& time : times)
    {
        if (mag(time.value() - controls.startTime) < 1e-9)
        {
            run.resume(time);
            return;
        }
        names.push_back(time.name());
    }
    throw mri::Error(
        "system/controlDict: entry 'startTime' must be 0 or the time of a "
        "checkpoint; there are: ",
        joined(names));
}

//- Name the time with as many digits as it takes to be right to a nanosecond
void setTime(Time& runTime, const mri::Simulation& simulation)
{
    const scalar time = simulation.time();
    word name;
    for (int precision = 6; precision <= 17; ++precision)
    {
        name = Time::timeName(time, precision);
        if (mag(readScalar(name) - time) < 1e-10)
        {
            break;
        }
    }
    runTime.setTime(
        instant(time, name),
        static_cast<label>(
            min(simulation.progress().nSteps, scalar(labelMax))));
}

//- M comes first, so a checkpoint vouches for its whole folder
void writeResults(mriRun& run, Time& runTime)
{
    setTime(runTime, run.simulation());
    run.writeM(
        [&]
        {
            run.writeCheckpoint();
            runTime.writeNow();
            runTime.functionObjects().execute();
        });
}

//- Returns 0 at the end, the number of a signal, or -1 for stopAt
int stepToEnd(mriRun& run, Time& runTime, runControls& controls, scalar end)
{
    const mri::Simulation& simulation = run.simulation();
    mri::ProgressMeter meter(simulation.time(), end);
    for (label sincePoll = 1; !simulation.reached(end); ++sincePoll)
    {
        const scalar until =
            min(end, controls.nextWriteTime(simulation.time()));
        run.step(until);
        const bool due =
            controls.writeIsDue(simulation.progress().nSteps, meter.elapsed());
        if (due || simulation.reached(until))
        {
            writeResults(run, runTime);
        }

        if (sincePoll % 8 == 0 && !simulation.reached(end))
        {
            label reason = caughtSignal;
            if (Pstream::master() && meter.due())
            {
                Info << meter.line(simulation).c_str() << endl;
                reason = controls.stopIsAsked() ? labelMax : reason;
            }
            reduce(reason, maxOp<label>());
            if (reason != 0)
            {
                return reason == labelMax ? -1 : static_cast<int>(reason);
            }
        }
    }
    Info << meter.line(simulation).c_str() << endl;
    return 0;
}

} // namespace

int solveMriCase(const fileName& caseDir, bool dryRun)
{
    runControls controls(caseDir);
    mriSettings settings(caseDir);
    settings.numerics.maxDeltaT = min(controls.maxDeltaT, mri::unlimited);
    const scalar end = min(controls.endTime, settings.sequence.duration());

    storedCase stored(
        caseDir, settings.flow, settings.geometry, controls.timeDict());
    const std::unique_ptr<mri::Flow> flow =
        makeFlow(settings, stored.view, end);
    mriRun run(stored.mesh, settings, stored.view, *flow);
    if (end < settings.sequence.duration() - mri::timeTolerance)
    {
        warnUser(mri::text(
            "endTime in controlDict stops the run at ", end,
            " s, before the sequence ends."));
    }
    if (dryRun)
    {
        return 0;
    }

    std::signal(SIGINT, noteSignal);
    std::signal(SIGTERM, noteSignal);
    begin(run, controls);
    const int stop = run.simulation().reached(end)
                         ? 0
                         : stepToEnd(run, stored.runTime, controls, end);
    if (stop != 0)
    {
        // Writing M changes the splitting, so here the checkpoint comes first
        setTime(stored.runTime, run.simulation());
        run.writeCheckpoint();
        run.writeM();
        Info << "Stopped at time " << stored.runTime.timeName()
             << "; 'startFrom latestTime;' in controlDict goes on from there."
             << endl;
        pstreamRanks::barrier();
        return stop > 0 ? 128 + stop : 0;
    }
    run.finish();

    // One that came too late to stop the run must still stop a script
    const label late = returnReduce(label(caughtSignal), maxOp<label>());
    return late > 0 ? 128 + static_cast<int>(late) : 0;
}

} // namespace Foam
