// SPDX-License-Identifier: GPL-3.0-or-later

// The plan's memory is a true bound, and not a loose one.

#include "foamCases.H"

#include <gtest/gtest.h>

#include <regex>

using namespace oracle;
using namespace support;

namespace
{

void expectBounded(const Folder& mri)
{
    const std::string log = mri.run("env time -f 'peak %M' blochFoam").log;
    std::smatch planned;
    std::smatch peak;
    ASSERT_TRUE(
        std::regex_search(log, planned, std::regex(R"((\d+) MB in all)")))
        << log;
    ASSERT_TRUE(std::regex_search(log, peak, std::regex(R"(peak (\d+))")))
        << log;
    const double used = 1.024e-3 * std::stod(peak[1]);
    EXPECT_LE(used, std::stod(planned[1]));
    EXPECT_GT(used, 0.6 * std::stod(planned[1]));
}

TEST(PlanMemory, HoldsTheSetUpOfSecondOrderOnTetrahedra)
{
    const Scratch mri;
    makeMesh(mri, {{0.01, 0.01, 0.02}, {16, 16, 32}, Cells::tetrahedra});
    writeMri(
        mri, asDictionary(excite(30)), {1, 0.1}, "type uniform; U (0 0 0.1);",
        "scheme linearUpwind; maxStates 1;");
    expectBounded(mri);
}

TEST(PlanMemory, HoldsTheParticlesOfABeatingFlow)
{
    const Scratch top;
    makeMesh(top / "flow", {{0.01, 0.01, 0.02}, {20, 20, 40}});
    for (const char* file : {"0/U", "0.01/U"})
    {
        writeVectors(
            top / "flow", file, cellCentres(top / "flow"),
            [](const Triple& r) {
                return Triple{0, 0, 0.3 + 20 * r[0]};
            });
    }
    const Folder mri = top / "mri";
    writeMri(
        mri, asDictionary(shortScan(6)), {1, 0.1},
        "type transient; case \"../flow\"; period 0.02;",
        "scheme paths; gridSize 2e-4;");
    expectBounded(mri);
}

TEST(PlanMemory, HoldsTheReplayAndTheRawDataOfACine)
{
    const Scratch top;
    makeMesh(top / "flow", {{0.012, 0.016, 0.03}, {4, 5, 10}});
    for (const char* file : {"0/U", "0.03/U", "0.06/U"})
    {
        writeVectors(
            top / "flow", file, cellCentres(top / "flow"),
            [](const Triple&) {
                return Triple{0, 0, 0.4};
            });
    }
    top.run("blochSetup flow mri -period 0.06 -sequence flow4D -voxel 1e-3 "
            "-cardiacPhases 2");
    const Folder mri = top / "mri";
    mri.replace(
        "constant/mriProperties", "numerics\n{",
        "numerics { pointsPerVoxel 6;");
    mri.replace(
        "constant/mriProperties", "scanner\n{",
        "scanner { coils { a { type loop; centre (0.03 0 0); normal (1 0 0); "
        "radius 0.02; } b { $a; } c { $a; } d { $a; } }");
    expectBounded(mri);
}

} // namespace
