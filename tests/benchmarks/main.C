// SPDX-License-Identifier: GPL-3.0-or-later

// Each figure is a ratio to a baseline from the same run. See
// docs/performance.md.

#include "benchmarks.H"

#include <cstdio>
#include <cstdlib>
#include <vector>

void benchmarks::report(
    const std::string& work, const std::string& baseline, double ratio,
    const std::string& note)
{
    std::printf(
        "| %s | %s | %.3g | %s |\n", work.c_str(), baseline.c_str(), ratio,
        note.c_str());
    std::fflush(stdout);
}

int main(int argc, char* argv[])
{
    std::vector<std::string> arguments(argv + 1, argv + argc);
    const bool quick = !arguments.empty() && arguments.front() == "-quick";
    setenv("OMP_NUM_THREADS", "1", 1);

    std::puts(
        "| Work | Baseline | Ratio | Details and error |\n|---|---|---|---|");
    const double scalarSeconds = benchmarks::blochKernel();
    benchmarks::wholeStep();
    if (!quick)
    {
        benchmarks::staticPhantom(scalarSeconds);
        benchmarks::scaling();
    }
    if (arguments.size() > (quick ? 1 : 0))
    {
        benchmarks::vessel(arguments.back());
    }
    return 0;
}
