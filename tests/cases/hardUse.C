// SPDX-License-Identifier: GPL-3.0-or-later

// Two runs at once, a flow that changes, interrupts and bad cells end in the
// right result or a clear error.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const std::string signalFile = "postProcessing/mri/signal.csv";

class HardUse : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    const Brick duct{{-4, -4, -20}, {4, 4, 20}, {6, 6, 20}};

    static Triple parabola(const Triple& r)
    {
        return {
            0, 0,
            0.5 * (1 - std::pow(r[0] / 4e-3, 2))
                * (1 - std::pow(r[1] / 4e-3, 2))};
    }

    void
    store(const VectorFunction& velocity, const std::string& time = "1") const
    {
        writeVectors(flow, time + "/U", cellCentres(flow), velocity);
    }

    //- A scan of some seconds, of a flow with three snapshots
    void prepareLongScan() const
    {
        makeBricks(flow, {duct});
        store(parabola);
        flow.run("cp -r 1 1.1; cp -r 1 1.2");
        writeMri(
            mri,
            "type flash; flipAngle 20; sliceThickness 0.005; fieldOfView "
            "0.016; matrix 16; frames 40;",
            {1.5, 0.2}, "type transient; case \"../flow\"; period 0.3;",
            "maxStates 3; echo cells;");
    }

    //- Does something while blochFoam is halted, once it has begun its signal.
    //  The outcome has blochFoam's status.
    Outcome whileHalted(const std::string& command) const
    {
        return mri.attempt(
            "blochFoam & pid=$!; until [ -s " + signalFile
            + " ]; do sleep 0.005; kill -0 $pid; done; "
              "kill -STOP $pid; "
            + command + " || true; kill -CONT $pid; wait $pid");
    }
};

TEST_F(HardUse, ASecondRunIsRefusedAndTheFirstIsWhole)
{
    prepareLongScan();
    const Outcome outcome = whileHalted(
        "blochFoam || blochSetup ../flow . -force || echo both refused");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_TRUE(outcome.says("another run is already at work")) << outcome.log;
    EXPECT_TRUE(outcome.says("both refused"));
    const std::string disturbed = mri.read(signalFile);
    mri.run("blochFoam");
    EXPECT_EQ(mri.read(signalFile), disturbed);
}

TEST_F(HardUse, AFlowThatIsRewrittenUnderARunStopsIt)
{
    prepareLongScan();
    const Outcome outcome =
        whileHalted("sed -i 's/^(0 0 0.4/(0 0 0.9/' ../flow/1*/U");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(outcome.says("U has changed since this run first read it"))
        << outcome.log;
}

TEST_F(HardUse, ASettledHistorySurvivesAKill)
{
    makeBricks(flow, {duct});
    store(parabola);
    flow.run("cp -r 1 1.05; cp -r 1 1.1");
    writeMri(
        mri,
        "type phaseContrast; venc 1; cardiacPhases 4; dummyBeats 8; flipAngle "
        "20; sliceThickness 0.005; "
        "fieldOfView (0.128 0.016); matrix (128 16);",
        {0.3, 0.02}, "type transient; case \"../flow\"; period 0.15;",
        "maxStates 3; history reuse; pointsPerVoxel 100;");
    mri.attempt("blochFoam & pid=$!; until ls 0.*/bloch/checkpoint; do sleep "
                "0.005; kill -0 $pid; done; "
                "kill -KILL $pid; wait $pid");
    EXPECT_TRUE(mri.timesWith("M").empty());
    mri.replace(
        "system/controlDict", "startFrom startTime", "startFrom latestTime");
    EXPECT_TRUE(mri.run("blochFoam").says("Resuming from time 0."));
    const Signal resumed = mri.signal();

    // Only the folder of the last write is left
    EXPECT_EQ(mri.timesWith("bloch"), mri.timesWith("M"));
    mri.replace(
        "system/controlDict", "startFrom latestTime", "startFrom startTime");
    mri.run("blochFoam");
    EXPECT_LT(relativeError(resumed, mri.signal()), 1e-9);
}

TEST_F(HardUse, BadCellsChooseNeitherTheVencNorTheSlice)
{
    const auto choice = [&](const std::string& warning)
    {
        const Outcome outcome = top.run("blochSetup flow mri -force");
        EXPECT_EQ(outcome.says("Warning: " + warning), !warning.empty())
            << outcome.log;
        return mri.read("constant/sequenceDict");
    };
    makeBricks(flow, {duct});
    store(parabola);
    const std::string sound = choice("");

    store(
        [](const Triple& r)
        {
            return r[0] > 3e-3 && r[1] > 3e-3 && std::abs(r[2] - 12e-3) < 2e-3
                       ? Triple{9, 0, 0}
                       : parabola(r);
        });
    EXPECT_EQ(choice("2 cells are far faster"), sound);

    for (const Brick& stray :
         {Brick{{5, 0, -1}, {5.2, 0.2, 1}, {1, 1, 1}},
          Brick{{0, 0, 300}, {1, 1, 302}, {1, 1, 2}}})
    {
        makeBricks(flow, {duct, stray});
        store([](const Triple& r)
              { return r[0] > 4e-3 || r[2] > 0.1 ? Triple{} : parabola(r); });
        EXPECT_EQ(
            choice(
                stray.counts[2] == 1 ? "1 cell is detached"
                                     : "2 cells are detached"),
            sound);
    }
}

TEST_F(HardUse, ANarrowJetIsNoBadCell)
{
    makeBricks(flow, {duct});
    store(
        [](const Triple& r)
        {
            return Triple{
                0, 0, std::hypot(r[0] - 6e-4, r[1] - 6e-4) < 3e-4 ? 2.0 : 0.05};
        });
    EXPECT_FALSE(top.run("blochSetup flow mri").says("far faster"));
    mri.run("grep '^venc *2.5;' constant/sequenceDict");
}

TEST_F(HardUse, AdviceOnStatesIsAllowedAndHelps)
{
    // Lines that are not rewound leave a new state at every pulse
    Scan scan;
    for (int n = 0; n < 24; ++n)
    {
        scan =
            scan + excite(50, 0, 4e-3)
            + Scan{
                lobe({0, 37.0 * n * n, 0}, 1e-3, 4), lobe({900, 0, 0}, 1e-3)};
    }
    makeMesh(mri, {{2e-3, 8e-3, 8e-3}, {1, 2, 8}});
    const auto outcomeWith = [&](int nStates)
    {
        writeMri(
            mri, asDictionary(scan), {1, 0.5}, "type none;",
            cat("echo cells; mergePhase 0; stateTolerance 0; foldWarning 0; "
                "maxStates ",
                nStates, ';'));
        return mri.run("blochFoam");
    };
    const Outcome first = outcomeWith(401);
    EXPECT_EQ(figureAfter(first, "Raise numerics/maxStates to "), 681);
    const Outcome last = outcomeWith(681);
    EXPECT_LT(
        figureAfter(last, "    folded"), figureAfter(first, "    folded"));
    EXPECT_TRUE(last.says("maxStates is at its limit. Use finer cells"))
        << last.log;
}

TEST_F(HardUse, ThePlanCountsThePathwaysThatDiffusionKeepsApart)
{
    makeMesh(mri, {{2e-3, 0.1, 8e-3}, {1, 50, 8}});
    writeMri(
        mri,
        "type flash; flipAngle 30; sliceThickness 0.005; fieldOfView 0.128; "
        "matrix 256; readoutDuration 0.004; "
        "rfSpoiling none; spoilerCycles 0;",
        {1, 0.5}, "type none;", "pointsPerVoxel 16;");
    mri.replace("system/controlDict", "endTime 1000", "endTime 1e-4");
    const auto planned = [&]
    { return figureAfter(mri.run("blochFoam"), "roughly "); };
    const double without = planned();
    mri.replace("constant/mriProperties", "T1", "diffusivity 2e-9; T1");
    EXPECT_GT(planned(), 3 * without);
}

TEST_F(HardUse, SliversAreNamedAndPathsDoNotMindThem)
{
    // The last layer of cells is a ten-thousandth as thick as the others
    makeBricks(flow, {duct});
    flow.replace(
        "system/blockMeshDict", "simpleGrading (1 1 1)",
        "simpleGrading (1 1 ((199999 19 1) (1 1 1)))");
    flow.run("blockMesh");
    store(parabola);
    top.run("blochSetup flow mri -voxel 2e-3");
    EXPECT_FALSE(mri.run("blochFoam; blochRecon").says("slivers"));

    // The cells' values exceed the parabola's mean by 1/72 on each axis
    EXPECT_NEAR(
        mri.table("postProcessing/mri/images/flow.csv")[0][5]
            / (0.5 * 4 / 9 * 64e-6),
        1.03, 0.05);
    mri.run("sed -i 's/paths;/upwind;/' constant/mriProperties");
    EXPECT_TRUE(mri.run("blochFoam -dry-run")
                    .says("a few slivers set the number of steps"));
}

} // namespace
