// SPDX-License-Identifier: GPL-3.0-or-later

#include "ProgressMeter.H"

namespace mri
{

std::string ProgressMeter::line(const Scan& scan)
{
    clock_.reported();
    const double now = elapsed();
    const SignalSource::Workload work = scan.workload(to_);
    if (marks_.empty())
    {
        marks_.emplace_back(0, scan.workload(from_).done);
    }

    // The first steps also take memory and read the flow, so the pace is that
    // of the later half
    const auto [then, doneThen] = *std::find_if(
        marks_.rbegin(), marks_.rend(),
        [now](const auto& mark) { return mark.first <= now / 2; });
    marks_.emplace_back(now, work.done);

    const bool hasEnded = scan.reached(to_);
    const bool hasPace = work.done > doneThen;
    const double left =
        hasPace ? work.left * (now - then) / (work.done - doneThen) : 0;
    const double share = hasEnded ? 1 : hasPace ? now / (now + left) : 0;
    return text(
        "Time = ", scan.time(), " s  ", std::floor(100 * share), " %  ",
        scan.replaying()
            ? "reusing the history"
            : text(
                "step ", figure(scan.progress().nSteps), "  states ",
                scan.history().state().envelopes.nStates()),
        "  ", wallTime(now), " so far",
        hasPace && !hasEnded ? ", " + wallTime(left) + " left" : "");
}

} // namespace mri
