// SPDX-License-Identifier: GPL-3.0-or-later

// Whole scans on 0.5 mm cells against spins on exact paths. Each test prints
// its errors, some of which docs/validation.md gives.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

double spoilingPhase(int i)
{
    return std::fmod(117.0 * i * (i + 1) / 2, 360);
}

//- The reference is accepted only if spins 1.6 times as far apart give the
//  same. `upwindLimit` is for the default scheme, whose smearing each scan
//  feels in its own measure.
void compare(
    const Scan& scan, const Channel& channel, Box box, double dx, double dz,
    double upwindLimit,
    const std::vector<Cells>& kinds = {Cells::hexahedra, Cells::tetrahedra})
{
    const Signal exact = channel.signal(scan, dx, dz);
    const double coarseDx =
        channel.size[0] / std::round(channel.size[0] / (1.6 * dx));
    const double doubt =
        relativeError(channel.signal(scan, coarseDx, 1.6 * dz), exact);
    const double limit = 0.02;
    EXPECT_LT(doubt, limit / 4);

    for (const Cells cells : kinds)
    {
        const Scratch top;
        box.size = channel.size;
        box.cells = cells;
        makeMesh(top / "flow", box);
        writeVectors(
            top / "flow", "0/U", cellCentres(top / "flow"),
            [&](const Triple& r) { return channel.velocity(r[0]); });
        const auto errorWith = [&](const std::string& numerics)
        {
            writeMri(
                top / "mri", asDictionary(scan), channel.tissue,
                "type steady; case \"../flow\";", numerics);
            (top / "mri").run("blochFoam");
            return relativeError((top / "mri").signal(), exact);
        };
        const double secondOrder =
            errorWith("scheme linearUpwind; echo cells;");
        const double upwind = errorWith("echo cells;");
        const double oneCarrier = errorWith("maxStates 1; echo cells;");
        const double onPoints = errorWith("scheme linearUpwind;");
        const double byDefault = errorWith("");
        EXPECT_LT(secondOrder, limit);
        EXPECT_LT(onPoints, limit);
        EXPECT_LT(byDefault, std::max(limit, upwindLimit));
        EXPECT_LT(upwind, upwindLimit);

        // Further states never harm, and only balanced scans do not need them
        EXPECT_GT(oneCarrier, 0.99 * upwind);
        std::printf(
            "| %s | %.1f %% | %.1f %% | %.2f %% | %.1f %% | %.2f %% | %.2f %% "
            "|\n",
            cells == Cells::hexahedra ? "hexahedra" : "tetrahedra",
            100 * oneCarrier, 100 * upwind, 100 * secondOrder, 100 * byDefault,
            100 * onPoints, 100 * doubt);
    }
}

Channel plug(const Triple& size, const Triple& velocity, const Tissue& tissue)
{
    return {size, [velocity](double) { return velocity; }, tissue};
}

TEST(Coherence, SpoiledEchoWithInPlaneAndThroughPlaneFlow)
{
    Scan scan;
    for (int i = 0; i < 30; ++i)
    {
        const double phase = spoilingPhase(i);
        scan = scan + excite(25, phase)
               + Scan{
                   lobe({-150, 0, 0}, 4e-4), lobe({300, 0, 0}, 8e-4, 6, phase),
                   lobe({450, 0, 700}, 1.3e-3)};
    }
    compare(
        scan, plug({8e-3, 1e-3, 0.02}, {0.025, 0, 0.06}, {1, 0.1}),
        {{}, {16, 2, 40}}, 1e-5, 2e-5, 0.022);
}

TEST(Coherence, BalancedSsfpOffResonance)
{
    Scan scan;
    for (int i = 0; i < 60; ++i)
    {
        const double phase = 180.0 * (i % 2);
        scan = scan + excite(i ? 40 : 20, phase)
               + Scan{lobe({}, 2e-3, 1, phase), lobe({0, 0, -400}, 5e-4)};
    }
    compare(
        scan, plug({1e-3, 1e-3, 0.03}, {0, 0, 0.05}, {1, 0.1, 45}),
        {{}, {2, 2, 60}}, 1e-3, 2e-6, 0.02);
}

TEST(Coherence, EchoTrainWith130DegreeRefocusing)
{
    Scan scan = excite(90, 0, 5e-3, 2e-3);
    for (int i = 0; i < 8; ++i)
    {
        const Piece crusher = lobe({0, 0, 1100}, 1e-3);
        scan = scan
               + Scan{
                   crusher, selective(130, 90, 8e-3, 2e-3), crusher,
                   lobe({}, 4e-3, 1)};
    }
    compare(
        scan, plug({1e-3, 1e-3, 0.03}, {0, 0, 0.06}, {1, 0.1, 20}),
        {{}, {2, 2, 60}}, 1e-3, 2e-6, 0.05);
}

TEST(Coherence, InversionRecovery)
{
    Scan scan{selective(180, 0, 0.01, 2e-3), lobe({0, 0, 2300}, 2e-3)};
    for (int i = 0; i < 25; ++i)
    {
        const double phase = spoilingPhase(i);
        scan = scan + excite(12, phase)
               + Scan{lobe({}, 2e-4, 1, phase), lobe({0, 0, 800}, 0.01)};
    }
    compare(
        scan, plug({1e-3, 1e-3, 0.03}, {0, 0, 0.02}, {0.3, 0.08}),
        {{}, {2, 2, 60}}, 1e-3, 2e-6, 0.05);
}

TEST(Coherence, PhaseContrastScanOfSlowShearedFlowWithWallLayers)
{
    Scan scan;
    for (int i = 0; i < 32; ++i)
    {
        const double phase = spoilingPhase(i);
        const int line = std::max(i - 16, 0) / 2 - 4;
        const double ky = 40.0 * line;
        scan = scan + excite(15, phase) + bipolar(i % 2 ? 0.3 : -0.3, 8e-4)
               + Scan{
                   lobe({-300, ky, 0}, 4e-4),
                   lobe({600, 0, 0}, 8e-4, i < 16 ? 0 : 12, phase),
                   lobe({300, -ky, 800}, 1.2e-3)};
    }
    const Channel channel{
        {8e-3, 2e-3, 0.02},
        [](double x) {
            return Triple{0, 0, 0.08 * (1 - x * x / 16e-6)};
        },
        {1.5, 0.2}};

    // Five layers from 0.08 mm at each wall
    compare(
        scan, channel,
        {{},
         {22, 4, 40},
         Cells::hexahedra,
         "((1 5 4.5) (6 12 1) (1 5 0.2222))"},
        1.6e-5, 5e-6, 0.012, {Cells::hexahedra});
}

TEST(Coherence, TheReportSaysWhenTheMeshIsTooCoarse)
{
    const Scratch folder;
    makeMesh(folder, {{0.012, 1e-3, 0.012}, {3, 1, 6}});
    writeMri(
        folder, asDictionary(shortScan(6)), {}, "type none;", "maxStates 3;");
    const Outcome outcome = folder.run("blochFoam");
    for (const char* words :
         {"3 used of 3", "cells across slice    1.97",
          "mm across the slice, or a thicker slice",
          "larger than the voxel on the read axis", "Raise numerics/maxStates"})
    {
        EXPECT_TRUE(outcome.says(words)) << words << '\n' << outcome.log;
    }
}

} // namespace
