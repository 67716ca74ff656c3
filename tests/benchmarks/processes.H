// SPDX-License-Identifier: GPL-3.0-or-later

// Timing whole programs, on cases with a known signal.

#ifndef blochFoam_processes_H
#define blochFoam_processes_H

#include "foamCases.H"

#include <cmath>

namespace benchmarks
{

const oracle::Tissue blood{1.5, 0.2};

struct Cost
{
    double seconds = INFINITY;
    double peakBytes = 0;
    std::string log;

    double numberAfter(const std::string& label) const
    {
        return std::stod(log.substr(log.rfind(label) + label.size()));
    }
};

//- The best of some runs
Cost measure(
    const support::Folder& folder, const std::string& command, int nRuns = 2);

template<class... Parts>
std::string brief(const Parts&... parts)
{
    return support::cat(std::setprecision(3), parts...);
}

void makeBinaryBox(
    const support::Folder& folder, const oracle::Triple& size,
    const std::array<int, 3>& counts);

//- Of the folder's signal, for blood in plug flow through a box
double plugError(
    const support::Folder& folder, const oracle::Scan& scan,
    const oracle::Triple& size, double speed);

} // namespace benchmarks

#endif
