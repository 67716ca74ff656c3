// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ProgressLog_H
#define mri_ProgressLog_H

#include <chrono>
#include <functional>
#include <string>

namespace mri
{

//- A time in seconds, minutes or hours
std::string wallTime(double seconds);

//- Tells the wall time, and when a line of progress is due at a pace that a
//  person can read
class ProgressClock
{
    using WallClock = std::chrono::steady_clock;
    WallClock::time_point started_ = WallClock::now();

    //- From the start [s]
    double nextReport_ = 2;

public:
    //- [s]
    double elapsed() const
    {
        return std::chrono::duration<double>(WallClock::now() - started_)
            .count();
    }

    bool due() const { return elapsed() >= nextReport_; }

    //- A line has been printed
    void reported();
};

//- While one exists, the phases of the set-up and of the output report to it
class ProgressLog
{
    friend class Phase;
    static ProgressLog* present_;

    const std::function<void(const std::string&)> print_;
    ProgressClock clock_;

public:
    explicit ProgressLog(std::function<void(const std::string&)> print);

    ProgressLog(const ProgressLog&) = delete;
    ProgressLog& operator=(const ProgressLog&) = delete;
    ~ProgressLog();
};

//- A piece of work that may take long. For the main thread only.
class Phase
{
    const std::string name_;
    const ProgressClock clock_;

public:
    //- The name says what is being done
    explicit Phase(std::string name);

    //- Such a share of the work is done
    void reach(double share) const;
};

} // namespace mri

#endif
