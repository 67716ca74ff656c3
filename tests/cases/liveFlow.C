// SPDX-License-Identifier: GPL-3.0-or-later

// The function object inside OpenFOAM's own solvers.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const char* const functions = "\nfunctions { mri { type bloch; libs "
                              "(\"libblochFoam.so\"); startTime 0.002; } }";
const char* const everyStep =
    "endTime 0.016; deltaT 5e-4; writeControl timeStep; writeInterval 1;";

void makeLive(const Folder& folder, const std::string& controls)
{
    makePulsingChannel(folder, controls + functions);
    writeMri(
        folder, asDictionary(shortScan()), {1.5, 0.2}, "",
        "scheme linearUpwind;");
}

class InSolver : public testing::TestWithParam<const char*>
{
};

INSTANTIATE_TEST_SUITE_P(
    Live, InSolver, testing::Values("icoFoam", "pisoFoam", "pimpleFoam"));

TEST_P(InSolver, LeavesTheFlowAloneAndAgreesWithTheStoredRun)
{
    const std::string solver = GetParam();
    const std::string controls =
        everyStep
        + std::string(
            solver == "pimpleFoam" ? " adjustTimeStep yes; maxCo 0.4;" : "");
    const Scratch top;
    makePulsingChannel(top / "flow", controls);
    makeLive(top / "live", controls);
    top.run(cat(solver, " -case flow; ", solver, " -case live"));
    const std::vector<std::string> times = (top / "flow").timesWith("phi");
    ASSERT_EQ((top / "live").timesWith("phi"), times);
    for (const std::string& time : times)
    {
        for (const char* field : {"/U", "/p", "/phi"})
        {
            ASSERT_EQ(
                top.read("live/" + time + field),
                top.read("flow/" + time + field))
                << time << field;
        }
    }

    // The stored run starts at a snapshot, so the live one starts there too
    const std::string& start = times[3];
    (top / "live")
        .replace("system/controlDict", "startTime 0.002", "startTime " + start);
    (top / "live").replace("system/controlDict", "latestTime", "startTime");
    writeMri(
        top / "mri", asDictionary(shortScan()), {1.5, 0.2},
        "type transient; case \"../flow\"; startTime " + start + ';',
        "scheme linearUpwind;");
    top.run(solver + " -case live; blochFoam -case mri");
    EXPECT_EQ((top / "mri").signal().size(), 12U);
    EXPECT_LT(
        relativeError((top / "live").signal(), (top / "mri").signal()), 1e-6);
}

TEST(Live, RanksAndRestartsAgree)
{
    const Scratch top;
    const Folder live = top / "live";
    makeLive(
        live,
        "endTime 0.016; deltaT 5e-4; writeControl timeStep; writeInterval 6;");
    top.run("cp -r live serial; icoFoam -case serial");
    const Signal serial = (top / "serial").signal();

    decompose(live, 2);
    live.replace("system/controlDict", "endTime 0.016", "endTime 0.0075");
    live.run(onRanks(2) + "icoFoam -parallel; rm -r processor*/0.0075");
    EXPECT_LT(live.signal().size(), serial.size());
    live.replace("system/controlDict", "endTime 0.0075", "endTime 0.016");
    EXPECT_TRUE(live.run(onRanks(2) + "icoFoam -parallel")
                    .says("Resuming from time 0.006"));
    EXPECT_LT(relativeError(live.signal(), serial), 1e-7);
}

TEST(Live, ImagesAreComparedWithTheCasesOwnSnapshots)
{
    const Scratch live;
    makeLive(
        live,
        "endTime 0.06; deltaT 5e-4; writeControl timeStep; writeInterval 4;");
    live.writeFoam(
        "constant/sequenceDict",
        "type phaseContrast; venc 0.6; flipAngle 10; sliceThickness 0.004; "
        "fieldOfView 0.012; matrix (12 4); dummies 2;");
    live.run("icoFoam; blochRecon");
    const std::vector<double> row =
        live.table("postProcessing/mri/images/flow.csv").at(0);
    EXPECT_NEAR(row[6] / (0.2 * 4e-6), 1, 0.01);
    EXPECT_NEAR(row[5] / (0.2 * 4e-6), 1, 0.1);
}

TEST(Live, AFinishedScanSurvivesADryRunAndMoreFlow)
{
    const Scratch live;
    makeLive(live, std::string(everyStep) + " purgeWrite 2;");
    live.run("pimpleFoam");
    const std::string results = (live / "postProcessing").checksum();
    live.run("sed -i 's/endTime 0.016/endTime 0.018/' system/controlDict; "
             "pimpleFoam");
    live.attempt("sed -i 's/latestTime/startTime/' system/controlDict; "
                 "pimpleFoam -dry-run");
    EXPECT_EQ((live / "postProcessing").checksum(), results);
}

TEST(Live, ResumesFromATimeWhoseNameIsRounded)
{
    const Scratch live;
    makeLive(
        live, "endTime 0.008; deltaT 5e-4; adjustTimeStep yes; maxCo 0.4; "
              "writeControl timeStep; writeInterval 1; timePrecision 6;");
    live.run("pimpleFoam; sed -i 's/endTime 0.008/endTime 0.016/' "
             "system/controlDict; pimpleFoam");
    EXPECT_EQ(live.signal().size(), 12U);
}

TEST(Live, BadInputStopsTheSolver)
{
    const Scratch live;
    makeLive(live, everyStep);
    live.replace("constant/mriProperties", "T2 0.2", "T2 -1");
    const Outcome outcome = live.attempt("icoFoam");
    EXPECT_TRUE(outcome.status == 1 && outcome.says("'spins/T2' must be"))
        << outcome.log;
    EXPECT_TRUE(live.timesWith("phi").empty());
}

TEST(Live, AFlowThatResumesInMidScanWithNoCheckpointIsRefused)
{
    const Scratch live;
    makeLive(
        live,
        "endTime 0.006; deltaT 5e-4; writeControl timeStep; writeInterval 2;");
    live.run("icoFoam; rm -r 0.006/bloch");
    live.replace("system/controlDict", "endTime 0.006", "endTime 0.016");
    const Outcome outcome = live.attempt("icoFoam");
    EXPECT_TRUE(
        outcome.status == 1 && outcome.says("start the flow from 0.005"))
        << outcome.log;
}

} // namespace
