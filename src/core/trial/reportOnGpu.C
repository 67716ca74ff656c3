// SPDX-License-Identifier: GPL-3.0-or-later

#include "TrialScan.H"
#include "UntrappedNumbers.H"
#include "backendTrial.H"

#include <ostream>

namespace mri
{

//- Print one row, and return whether the two back ends agree
static bool compare(
    TrialScan::Kind kind, Index refinement, Backend& gpu, Backend& cpu,
    std::ostream& out)
{
    const TrialScan::Result expected = TrialScan::play(kind, cpu, refinement);
    const UntrappedNumbers untrapped;
    std::string row;
    bool agrees = false;
    try
    {
        const TrialScan::Result result = TrialScan::play(kind, gpu, refinement);
        const double difference = TrialScan::difference(result, expected);
        agrees = difference <= TrialScan::toleranceOf(kind);
        row = text(
            agrees ? "agrees to " : "DIFFERS by ", std::setprecision(2),
            difference);
        if (refinement > 1)
        {
            row += text(
                "; GPU ", figure(result.wallTime), " s, processor ",
                figure(expected.wallTime),
                " s: ", figure(expected.wallTime / result.wallTime),
                " times as fast");
        }
    }
    catch (const std::exception& error)
    {
        row = text("FAILS: ", error.what());
    }
    out << reportRow(TrialScan::nameOf(kind), row) << std::flush;
    return agrees;
}

bool reportOnGpu(
    const DeviceMaker& makeDevice, std::ostream& out, Index refinement)
{
    const std::unique_ptr<Backend> cpu = makeCpuBackend();
    out << "Back ends\n" << reportRow("processor", cpu->description());
    std::unique_ptr<Backend> gpu;
    try
    {
        gpu = makeDevice();
    }
    catch (const Error& error)
    {
        out << reportRow("GPU", error.what())
            << "\nScans run on the processor.\n";
        return false;
    }
    out << reportRow("GPU", gpu->description())
        << "\nSmall scans that run every kernel\n";
    bool isRight = true;
    for (int kind = 0; kind < TrialScan::nKinds; ++kind)
    {
        isRight =
            compare(static_cast<TrialScan::Kind>(kind), 1, *gpu, *cpu, out)
            && isRight;
    }
    if (isRight)
    {
        out << "\nScans with " << refinement * refinement * refinement
            << " times the cells\n";
        for (const auto kind :
             {TrialScan::steadyOnCells, TrialScan::everyEffectOnPoints,
              TrialScan::reusedOnPoints})
        {
            isRight = compare(kind, refinement, *gpu, *cpu, out) && isRight;
        }
    }
    out
        << (isRight ? "\nThe GPU gives the processor's results. 'backend auto' "
                      "takes it for a scan that fits and runs faster there.\n"
                    : "\nDo not use this GPU: set 'backend cpu;' in numerics, "
                      "and send us this report.\n");
    return isRight;
}

} // namespace mri
