// SPDX-License-Identifier: GPL-3.0-or-later

#include "processes.H"

#include <chrono>

using namespace oracle;
using namespace support;

benchmarks::Cost
benchmarks::measure(const Folder& folder, const std::string& command, int nRuns)
{
    Cost cost;
    for (int run = 0; run < nRuns; ++run)
    {
        const auto start = std::chrono::steady_clock::now();
        cost.log =
            folder.run("/usr/bin/time -f 'peak kB %M' env " + command).log;
        const std::chrono::duration<double> taken =
            std::chrono::steady_clock::now() - start;
        cost.seconds = std::min(cost.seconds, taken.count());
    }
    cost.peakBytes = 1024 * cost.numberAfter("peak kB");
    return cost;
}

void benchmarks::makeBinaryBox(
    const Folder& folder, const Triple& size, const std::array<int, 3>& counts)
{
    makeMesh(folder, {size, counts});
    folder.replace(
        "system/controlDict", "writeFormat ascii", "writeFormat binary");
    folder.run("foamFormatConvert -constant");
}

double benchmarks::plugError(
    const Folder& folder, const Scan& scan, const Triple& size, double speed)
{
    const Channel channel{
        size,
        [speed](double) {
            return Triple{0, 0, speed};
        },
        blood, 384};
    return relativeError(folder.signal(), channel.signal(scan, size[0], 1e-5));
}
