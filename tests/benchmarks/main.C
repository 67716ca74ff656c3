// SPDX-License-Identifier: GPL-3.0-or-later

// Each figure is a ratio to a baseline from the same run. See
// docs/performance.md.

#include "benchmarks.H"

#include <cstdio>
#include <cstdlib>

void benchmarks::report(
    const std::string& work, const std::string& baseline, double ratio,
    const std::string& note)
{
    std::printf(
        "| %s | %s | %.3g | %s |\n", work.c_str(), baseline.c_str(), ratio,
        note.c_str());
    std::fflush(stdout);
}

int main()
{
    setenv("OMP_NUM_THREADS", "1", 1);
    std::puts(
        "| Work | Baseline | Ratio | Details and error |\n|---|---|---|---|");
    benchmarks::blochKernel();
    benchmarks::wholeStep();
    return 0;
}
