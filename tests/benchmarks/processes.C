// SPDX-License-Identifier: GPL-3.0-or-later

// Whole programs on whole cases.

#include "PulseShape.H"
#include "benchmarks.H"
#include "foamCases.H"

#include <chrono>

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.5, 0.2};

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
Cost measure(const Folder& folder, const std::string& command, int nRuns = 2)
{
    Cost cost;
    for (int run = 0; run < nRuns; ++run)
    {
        const auto start = std::chrono::steady_clock::now();
        cost.log =
            folder.run("/usr/bin/time -f 'peak kB %M' env " + command).log;
        cost.seconds = std::min(
            cost.seconds, std::chrono::duration<double>(
                              std::chrono::steady_clock::now() - start)
                              .count());
    }
    cost.peakBytes = 1024 * cost.numberAfter("peak kB");
    return cost;
}

template<class... Parts>
std::string brief(const Parts&... parts)
{
    return cat(std::setprecision(3), parts...);
}

void makeBinaryBox(
    const Folder& folder, const Triple& size, const std::array<int, 3>& counts)
{
    makeMesh(folder, {size, counts});
    folder.replace(
        "system/controlDict", "writeFormat ascii", "writeFormat binary");
    folder.run("foamFormatConvert -constant");
}

double plugError(
    const Folder& folder, const Scan& scan, const Triple& size, double speed)
{
    const Channel channel{
        size,
        [speed](double) {
            return Triple{0, 0, speed};
        },
        blood};
    return relativeError(folder.signal(), channel.signal(scan, size[0], 1e-5));
}

Scan spoiledScan(int nRepetitions)
{
    Scan scan;
    for (int i = 0; i < nRepetitions; ++i)
    {
        const double phase = std::fmod(117.0 * i * (i + 1) / 2, 360);
        scan = scan + excite(15, phase) + bipolar(1)
               + Scan{lobe({}, 5e-4, 8, phase), lobe({0, 0, 800}, 1e-3)};
    }
    return scan;
}

} // namespace

void benchmarks::wholeStep()
{
    const Triple size{0.025, 0.025, 0.05};
    const Scratch folder;
    makeBinaryBox(folder, size, {50, 50, 100});

    // Start-up cancels in the difference of a longer and a shorter run
    const Scan scan = excite(15) + bipolar(1) + Scan{lobe({}, 5e-4, 1)};
    writeMri(folder, asDictionary(scan), blood, "type uniform; U (0 0 0.5);");
    const Cost few = measure(folder, "blochFoam", 3);
    folder.replace("system/controlDict", "deltaT 1", "deltaT 1e-5");
    const Cost many = measure(folder, "blochFoam", 3);
    const double ours =
        (many.seconds - few.seconds)
        / (many.numberAfter(" step ") - few.numberAfter(" step "));
    const double error = plugError(folder, scan, size, 0.5);

    writeMri(
        folder, asDictionary({{1e-3}}), blood, "type none;",
        "frame laboratory;");
    folder.writeFoam("constant/transportProperties", "DT 0;");
    folder.writeFoam(
        "system/fvSolution",
        "solvers { T { solver smoothSolver; smoother GaussSeidel; tolerance "
        "1e-6; relTol 0; } } SIMPLE { }");
    folder.replace(
        "system/fvSchemes", "divSchemes { default Gauss linear",
        "divSchemes { default Gauss upwind");
    folder.writeFoam(
        "0/U",
        "dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0.5); "
        "boundaryField { \".*\" { type zeroGradient; } }",
        "volVectorField");
    folder.writeFoam(
        "0/T",
        "dimensions [0 0 0 0 0 0 0]; internalField uniform 0; boundaryField { "
        "\".*\" { type zeroGradient; } zMin { type fixedValue; value uniform "
        "1; } }",
        "volScalarField");
    folder.replace("system/controlDict", "endTime 1000", "endTime 2e-5");
    const Cost two = measure(folder, "scalarTransportFoam");
    folder.replace("system/controlDict", "endTime 2e-5", "endTime 2.2e-4");
    const double theirs =
        3 * (measure(folder, "scalarTransportFoam").seconds - two.seconds) / 20;
    report(
        "Whole step, 250,000 cells", "three scalarTransportFoam steps",
        theirs / ours,
        brief(
            1e3 * ours, " ms a step, a third of them with RF; signal error ",
            100 * error, " %"));
}

void benchmarks::staticPhantom(double scalarSeconds)
{
    const Scratch folder;
    folder.run("cp -r "
               "\"$BLOCH_DIR\"/tutorials/{common/mriCase,staticPhantom/liquid}/"
               "* .; sed -i 's/writeInterval .*/writeInterval 10;/' "
               "system/controlDict; blockMesh");
    const Cost cost = measure(folder, "blochFoam", 1);
    const auto shape = mri::PulseShape::sinc(4e-4, 2, mri::Window::hann);
    const double baseline =
        scalarSeconds * 27 * 27 * 45 * 2700
        * std::ceil(shape->duration() / shape->resolution());
    report(
        "staticPhantom, one liquid",
        "the scalar loop's rate, over the same pulses", baseline / cost.seconds,
        brief(cost.seconds, " s; the tutorial checks the signal"));
}

void benchmarks::scaling()
{
    const Triple size{0.012, 0.012, 0.03};
    const Scan scan = spoiledScan(40);
    const char* const flow = "type uniform; U (0 0 0.3);";
    const Scratch top;
    const Folder usual = top / "usual";
    makeBinaryBox(usual, size, {24, 24, 60});
    writeMri(usual, asDictionary(scan), blood, flow, "maxStates 21;");
    decompose(usual, 2, 1);
    const Cost one = measure(usual, "blochFoam");
    const std::string details = brief(
        one.seconds, " s on one core; signal error ",
        100 * plugError(usual, scan, size, 0.3), " %");
    report(
        "Two threads", "one",
        one.seconds / measure(usual, "OMP_NUM_THREADS=2 blochFoam").seconds,
        details);
    report(
        "Two ranks", "one",
        one.seconds
            / measure(usual, onRanks(2) + "blochFoam -parallel").seconds,
        details);

    writeMri(
        usual, asDictionary(spoiledScan(400)), blood, flow, "maxStates 21;");
    const Cost longer = measure(usual, "blochFoam", 1);
    report(
        "Time for ten times the repetitions", "the usual size",
        longer.seconds / one.seconds,
        brief(
            "peak memory ", longer.peakBytes / one.peakBytes,
            " times as large"));

    const Folder large = top / "large";
    makeBinaryBox(large, {0.06, 0.024, 0.03}, {120, 48, 60});
    writeMri(large, asDictionary(scan), blood, flow, "maxStates 21;");
    const Cost wider = measure(large, "blochFoam", 1);
    report(
        "Time for ten times the cells", "the usual size",
        wider.seconds / one.seconds, "345,600 cells");

    // A program that holds the mesh and its geometry, and one field
    const Cost mesh =
        measure(large, "postProcess -func writeCellVolumes -constant", 1);
    writeMri(large, asDictionary(spoiledScan(2)), blood, flow, "maxStates 1;");
    const Cost single = measure(large, "blochFoam", 1);
    report(
        "Bytes a cell, one state, upwind", "peak memory of postProcess",
        (single.peakBytes - mesh.peakBytes) / 345600,
        brief(
            (wider.peakBytes - single.peakBytes) / 345600
                / (wider.numberAfter("coherence states") - 1),
            " more for each further state"));
}

void benchmarks::vessel(const std::string& flowCase)
{
    const Scratch top;
    top.run(
        cat("cp -r ", std::filesystem::absolute(flowCase),
            " flow; chmod -R u+w flow"));
    const Cost cfd = measure(top / "flow", "simpleFoam", 1);
    top.run("blochSetup flow mri");
    const Folder mri = top / "mri";
    const Cost scan = measure(mri, "blochFoam", 1);
    const Signal signal = mri.signal();

    mri.replace(
        "constant/mriProperties", "numerics\n{",
        "numerics\n{ maxCo 0.45; stateTolerance 1e-5;");
    mri.run("OMP_NUM_THREADS=2 blochFoam");
    report(
        "2D phase contrast of the given vessel", "its simpleFoam run",
        cfd.seconds / scan.seconds,
        brief(
            scan.seconds, " s against ", cfd.seconds,
            " s; with half the steps' length and a tenth of the states' "
            "tolerance the signal changes by ",
            100 * relativeError(signal, mri.signal()), " %"));
}
