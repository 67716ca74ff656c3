// SPDX-License-Identifier: GPL-3.0-or-later

// How time and memory grow with cores, cells, repetitions and states.

#include "benchmarks.H"
#include "processes.H"

using namespace benchmarks;
using namespace oracle;
using namespace support;

namespace
{

constexpr double speed = 0.3;
constexpr int nRepetitions = 40;
const Triple usualSize{0.012, 0.012, 0.03};
const Triple largeSize{0.06, 0.024, 0.03};
constexpr std::array<int, 3> usualCounts{24, 24, 60};
constexpr std::array<int, 3> largeCounts{120, 48, 60};

Scan writeSpoiledScan(const Folder& folder, int count, int maxStates = 21)
{
    Scan scan;
    for (int i = 0; i < count; ++i)
    {
        const double phase = std::fmod(117.0 * i * (i + 1) / 2, 360);
        scan = scan + excite(15, phase) + bipolar(1)
               + Scan{lobe({}, 5e-4, 8, phase), lobe({0, 0, 800}, 1e-3)};
    }
    writeMri(
        folder, asDictionary(scan), blood,
        cat("type uniform; U (0 0 ", speed, ");"),
        cat("echo cells; maxStates ", maxStates, ';'));
    return scan;
}

std::string describe(
    const Cost& cost, const Folder& folder, const Scan& scan,
    const Triple& size)
{
    return brief(
        cost.seconds, " s; signal error ",
        100 * plugError(folder, scan, size, speed), " %");
}

void compareCores(
    const Triple& size, const std::array<int, 3>& counts, int nPulses)
{
    const Scratch folder;
    makeBinaryBox(folder, size, counts);
    const Scan scan = writeSpoiledScan(folder, nPulses);
    decompose(folder, 2, 0);
    const Cost one = measure(folder, "blochFoam");
    for (const auto& [work, command] :
         {std::pair<const char*, std::string>{
              "Two threads", "OMP_NUM_THREADS=2 blochFoam"},
          {"Two ranks", onRanks(2) + "blochFoam -parallel"}})
    {
        const Cost two = measure(folder, command);
        report(
            cat(work, ", ", counts[0] * counts[1] * counts[2], " cells"), "one",
            one.seconds / two.seconds, describe(two, folder, scan, size));
    }
}

} // namespace

void benchmarks::cores()
{
    compareCores(usualSize, usualCounts, 4 * nRepetitions);
    compareCores(largeSize, largeCounts, nRepetitions);
}

void benchmarks::sizes()
{
    const Scratch top;
    const Folder usual = top / "usual";
    makeBinaryBox(usual, usualSize, usualCounts);
    writeSpoiledScan(usual, nRepetitions);
    const Cost one = measure(usual, "blochFoam");

    const Scan longScan = writeSpoiledScan(usual, 10 * nRepetitions);
    const Cost longer = measure(usual, "blochFoam", 1);
    report(
        "Time for ten times the repetitions", "the usual size",
        longer.seconds / one.seconds,
        brief(
            describe(longer, usual, longScan, usualSize), "; peak memory ",
            longer.peakBytes / one.peakBytes, " times as large"));

    const Folder large = top / "large";
    makeBinaryBox(large, largeSize, largeCounts);
    const Scan scan = writeSpoiledScan(large, nRepetitions);
    const Cost wider = measure(large, "blochFoam", 1);
    report(
        "Time for ten times the cells", "the usual size",
        wider.seconds / one.seconds, describe(wider, large, scan, largeSize));
}

void benchmarks::memory()
{
    const Scratch folder;
    makeBinaryBox(folder, largeSize, largeCounts);
    const double nCells =
        1.0 * largeCounts[0] * largeCounts[1] * largeCounts[2];

    // A program that holds the mesh, its geometry and one field
    const Cost mesh =
        measure(folder, "postProcess -func writeCellVolumes -constant", 1);
    writeSpoiledScan(folder, 2, 1);
    const Cost single = measure(folder, "blochFoam", 1);
    writeSpoiledScan(folder, 12);
    const Cost many = measure(folder, "blochFoam", 1);
    report(
        "Bytes a cell, one state, upwind", "peak memory of `postProcess`",
        (single.peakBytes - mesh.peakBytes) / nCells,
        brief(
            (many.peakBytes - single.peakBytes) / nCells
                / (many.numberAfter("coherence states") - 1),
            " more for each further state"));
}
