// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseLock.H"
#include "makeFlow.H"
#include "mriRun.H"
#include "runControls.H"
#include "runProgram.H"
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
void setTime(Time& runTime, const mri::Scan& scan)
{
    const scalar time = scan.time();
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
        static_cast<label>(min(scan.progress().nSteps, scalar(labelMax))));
}

//- M comes first, so a checkpoint vouches for its whole folder
void writeResults(mriRun& run, Time& runTime)
{
    setTime(runTime, run.scan());
    run.writeM(
        [&]
        {
            run.writeCheckpoint();
            runTime.writeNow();
            runTime.functionObjects().execute();
        });
}

//- The sequence's time stands still while a settled history is replayed, so no
//  write falls due, and one step may outlast the grace that a signal gives
void keepSettledHistory(mriRun& run, Time& runTime)
{
    // Less processor time than this is not worth a checkpoint [s]
    constexpr scalar worthKeeping = 2;
    if (run.scan().workload(mri::unlimited).left > worthKeeping)
    {
        setTime(runTime, run.scan());
        run.writeCheckpoint();
    }
}

//- Why the steps ended
struct ending
{
    runControls::stop stopAt = runControls::stop::endTime;

    //- The number of a signal, or zero
    label signal = 0;

    //- Whether the last step's results have been written
    bool written = false;
};

ending stepToEnd(mriRun& run, Time& runTime, runControls& controls, scalar end)
{
    using stop = runControls::stop;
    const mri::Scan& scan = run.scan();
    mri::ProgressMeter meter(scan.time(), end);
    ending why;
    for (label nSteps = 0; !scan.reached(end); ++nSteps)
    {
        // mpirun kills its ranks a second after a signal, so none may wait
        why.signal = returnReduce(label(caughtSignal), maxOp<label>());
        constexpr label stepsBetweenPolls = 8;
        if (nSteps % stepsBetweenPolls == 0)
        {
            why.stopAt = static_cast<stop>(returnReduce(
                Pstream::master() ? static_cast<label>(controls.stopAt()) : 0,
                maxOp<label>()));
        }
        if (why.signal != 0 || why.stopAt == stop::noWriteNow)
        {
            return why;
        }

        const scalar until = min(end, controls.nextWriteTime(scan.time()));
        const bool wasReplaying = scan.replaying();
        run.step(until);
        why.written =
            controls.writeIsDue(scan.progress().nSteps, meter.elapsed())
            || scan.reached(until);
        if (why.written)
        {
            writeResults(run, runTime);
        }
        else if (!wasReplaying && scan.replaying())
        {
            keepSettledHistory(run, runTime);
        }
        if (!scan.reached(end)
            && (why.stopAt == stop::writeNow
                || (why.stopAt == stop::nextWrite && why.written)))
        {
            return why;
        }
        if (meter.due() && !scan.reached(end))
        {
            Info << meter.line(scan).c_str() << endl;
        }
    }
    Info << meter.line(scan).c_str() << endl;
    return {};
}

//- Returns the program's status
int stopEarly(mriRun& run, Time& runTime, const ending& why)
{
    setTime(runTime, run.scan());
    const bool writes =
        why.signal != 0 || why.stopAt != runControls::stop::noWriteNow;
    if (writes && !why.written && run.scan().progress().nSteps > 0)
    {
        // Writing M changes the splitting, so here the checkpoint comes first
        run.writeCheckpoint();
        run.writeM();
    }
    Info << "Stopped at time " << runTime.timeName()
         << "; 'startFrom latestTime;' "
         << (why.signal != 0 ? "in controlDict goes"
                             : "and 'stopAt endTime;' in controlDict go")
         << " on from " << (writes ? "there." : "the last write.") << endl;
    pstreamRanks::barrier();
    return why.signal > 0 ? 128 + static_cast<int>(why.signal) : 0;
}

} // namespace

int solveMriCase(const fileName& caseDir, bool dryRun)
{
    const mri::ProgressClock clock;
    const mri::ProgressLog log([](const std::string& line)
                               { Info << line.c_str() << endl; });
    std::optional<caseLock> lock;
    if (!dryRun)
    {
        lock.emplace(caseDir);
    }
    runControls controls(caseDir);
    mriSettings settings(caseDir);
    settings.numerics.maxDeltaT = min(controls.maxDeltaT, mri::unlimited);
    const scalar end = min(controls.endTime, settings.sequence.duration());

    storedCase stored(
        caseDir, settings.flow, settings.geometry, controls.timeDict());
    const std::unique_ptr<mri::Flow> flow =
        makeFlow(settings, stored.view, end);
    mriRun run(
        stored.mesh, settings, stored.view, *flow, true,
        dryRun ? &clock : nullptr);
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
    if (!run.scan().reached(end))
    {
        keepFreedMemory(true);
        const ending why = stepToEnd(run, stored.runTime, controls, end);
        keepFreedMemory(false);
        if (!run.scan().reached(end))
        {
            return stopEarly(run, stored.runTime, why);
        }
    }
    run.finish();

    // One that came too late to stop the run must still stop a script
    const label late = returnReduce(label(caughtSignal), maxOp<label>());
    return late > 0 ? 128 + static_cast<int>(late) : 0;
}

} // namespace Foam
