// SPDX-License-Identifier: GPL-3.0-or-later

#include "runTime.H"

#include "ProgressLog.H"

namespace mri
{

double estimateCoreTime(const Scan& scan)
{
    return scan.cost().coreTime;
}

double timeByTrial(Scan& scan)
{
    const Communicator& ranks = scan.domain().ranks;
    const double length =
        std::clamp(0.02 * estimateCoreTime(scan) / ranks.size(), 0.1, 5.0);
    const ProgressClock clock;

    // Returns the wall time for a second of the model. A stretch between two
    // pulses may come in one step, so it ends only with a pulse if it can.
    const auto playForAWhile = [&]
    {
        const double start = clock.elapsed();
        const double before = scan.workload(unlimited).done;
        const Index firstBlock = scan.progress().clock.block;
        double taken = 0;
        for (bool isEnough = false; !isEnough && !scan.finished();)
        {
            const Index block = scan.progress().clock.block;
            scan.step(unlimited);
            taken = ranks.maxOf(clock.elapsed() - start);
            const bool passesPulse = block > firstBlock
                                     && scan.progress().clock.block > block
                                     && scan.domain().sequence[block].pulse;
            isEnough = taken > (passesPulse ? length : 3 * length);
        }
        return taken / (scan.workload(unlimited).done - before + 1e-30);
    };

    // The first steps also take memory and read the flow, so they set no pace
    playForAWhile();
    const double pace = scan.finished() ? 1 : playForAWhile();
    const SignalSource::Workload work = scan.workload(unlimited);
    double total = clock.elapsed() + pace * (work.left - work.ofReplay);
    for (const std::shared_ptr<SignalSource>& source : scan.sources())
    {
        const bool replays = source->workload(unlimited).ofReplay > 0;
        total += replays ? source->timeReplay() : 0;
    }
    return ranks.maxOf(total);
}

} // namespace mri
