// SPDX-License-Identifier: GPL-3.0-or-later

#include "ProgressLog.H"

#include "Findings.H"

#include <algorithm>

namespace mri
{

std::string wallTime(double seconds)
{
    return seconds < 120    ? text(std::lround(seconds), " s")
           : seconds < 7200 ? text(std::lround(seconds / 60), " min")
                            : figure(seconds, 3600) + " h";
}

void ProgressClock::reported()
{
    const double now = elapsed();
    nextReport_ = now + std::clamp(now / 10, 2.0, 60.0);
}

ProgressLog* ProgressLog::present_ = nullptr;

ProgressLog::ProgressLog(std::function<void(const std::string&)> print)
    : print_(std::move(print))
{
    present_ = this;
}

ProgressLog::~ProgressLog()
{
    present_ = nullptr;
}

Phase::Phase(std::string name) : name_(std::move(name))
{
    reach(0);
}

void Phase::reach(double share) const
{
    ProgressLog* const log = ProgressLog::present_;
    if (!log || !log->clock_.due())
    {
        return;
    }
    log->clock_.reported();
    const std::string soFar = wallTime(log->clock_.elapsed()) + " so far";
    share = std::min(share, 1.0);
    log->print_(
        share > 0 ? text(
            name_, "  ", std::lround(100 * share), " %  ", soFar, ", ",
            wallTime(clock_.elapsed() * (1 - share) / share), " left of this")
                  : text(name_, "  ", soFar));
}

} // namespace mri
