// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_scanReport_H
#define mri_scanReport_H

#include "SequenceSummary.H"
#include "memoryBound.H"

#include <chrono>

namespace mri
{

//- What the run will do and need. If only some of the cells hold fluid, their
//  measures are those to judge. Collective.
std::string describePlan(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {},
    const std::optional<MemoryBound>& memory = {});

//- What the states and the mesh have cost in accuracy, and what to change
std::string describeAccuracy(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {});

//- Lines of progress, at a pace that a person can read
class ProgressMeter
{
    using WallClock = std::chrono::steady_clock;

    WallClock::time_point started_ = WallClock::now();

    //- On the wall clock, from the start [s]
    double nextReport_ = 2;

    //- The times of the sequence between which the run goes [s]
    double from_;
    double to_;

public:
    //- For a run between two times of the sequence
    ProgressMeter(double from, double to) : from_(from), to_(to) {}

    double elapsed() const
    {
        return std::chrono::duration<double>(WallClock::now() - started_)
            .count();
    }

    bool due() const { return elapsed() >= nextReport_; }

    std::string line(const Scan& scan);
};

} // namespace mri

#endif
