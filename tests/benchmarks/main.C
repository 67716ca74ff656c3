// SPDX-License-Identifier: GPL-3.0-or-later

// Each figure is a ratio to a baseline from the same run. See
// docs/performance.md.

#include "benchmarks.H"

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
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
    using namespace benchmarks;
    setenv("OMP_NUM_THREADS", "1", 1);
    if (argc == 2 && std::string(argv[1]) == "schemes")
    {
        schemes();
        return 0;
    }
    const std::map<std::string, std::function<void()>> groups{
        {"bloch", [] { staticPhantom(blochKernel()); }},
        {"step", wholeStep},
        {"cores", cores},
        {"sizes", sizes},
        {"memory", memory}};

    std::vector<std::string> chosen;
    std::vector<std::string> flowCases;
    for (const std::string& argument :
         std::vector<std::string>(argv + 1, argv + argc))
    {
        if (!groups.count(argument)
            && !std::filesystem::exists(argument + "/system/controlDict"))
        {
            std::fputs(
                "usage: Allrun [bloch|step|cores|sizes|memory]... "
                "[SIMPLEFOAM_CASE]\n       Allrun schemes\n"
                "       Allrun vessel [OPTION]... [ROW]...\n",
                stderr);
            return 2;
        }
        (groups.count(argument) ? chosen : flowCases).push_back(argument);
    }
    if (chosen.empty())
    {
        chosen = {"bloch", "step", "cores", "sizes", "memory"};
    }

    std::puts(
        "| Work | Baseline | Ratio | Details and error |\n|---|---|---|---|");
    for (const std::string& name : chosen)
    {
        groups.at(name)();
    }
    for (const std::string& flowCase : flowCases)
    {
        vessel(flowCase);
    }
    return 0;
}
