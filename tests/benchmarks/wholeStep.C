// SPDX-License-Identifier: GPL-3.0-or-later

// Transport and the Bloch step together, against OpenFOAM's own transport.

#include "benchmarks.H"
#include "processes.H"

using namespace oracle;
using namespace support;

void benchmarks::wholeStep()
{
    const Triple size{0.025, 0.025, 0.05};
    const Scratch folder;
    makeBinaryBox(folder, size, {50, 50, 100});

    // Start-up cancels in the difference of a longer and a shorter run
    const Scan scan = excite(15) + bipolar(1) + Scan{lobe({}, 5e-4, 1)};
    writeMri(
        folder, asDictionary(scan), blood, "type uniform; U (0 0 0.5);",
        "echo cells;");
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
