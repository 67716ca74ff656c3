// SPDX-License-Identifier: GPL-3.0-or-later

#include "ThreadTeam.H"

#include <algorithm>

namespace mri
{

ThreadTeam::Loop::~Loop()
{
    using Seconds = std::chrono::duration<double>;
    team_.note(
        Seconds(Clock::duration(work_)).count(),
        Seconds(Clock::now() - start_).count());
}

void ThreadTeam::note(double work, double elapsed)
{
    // A trial spans several of the scheduler's turns, and one that fails costs
    // a twentieth of the time [s]
    constexpr double trial = 0.05;
    constexpr double untilRetry = 1;

    work_ += work;
    elapsed_ += elapsed;
    sinceChange_ += elapsed;
    if (elapsed_ < trial)
    {
        return;
    }
    const bool slowerThanOne = size_ > 1 && work_ < elapsed_;
    if (slowerThanOne || sinceChange_ >= untilRetry)
    {
        size_ = slowerThanOne ? size_ / 2 : std::min(2 * size_, most_);
        sinceChange_ = 0;
    }
    work_ = 0;
    elapsed_ = 0;
}

} // namespace mri
