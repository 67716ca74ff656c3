// SPDX-License-Identifier: GPL-3.0-or-later

// history reuse inside a flow solver, against history full there.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- A cine of 24 beats of 0.06 s, in a channel whose inflow pulsates
class LiveReuse : public testing::Test
{
protected:
    static constexpr const char* controlDict = "system/controlDict";
    Scratch top;
    Folder live = top / "live";

    void SetUp() override
    {
        makePulsingChannel(
            live, "endTime 0.6; deltaT 5e-4; writeControl timeStep; "
                  "writeInterval 12;\n"
                  "functions { mri { type bloch; libs (\"libblochFoam.so\"); "
                  "startTime 0.012; period 0.06; } }");
        beatEvery(0.06);
        writeMri(
            live,
            "type phaseContrast; venc 0.6; flipAngle 15; sliceThickness 0.004; "
            "fieldOfView (0.008 0.024); matrix (8 24); cardiacPhases 3; "
            "linesPerBeat 1; dummyBeats 2;",
            {0.2, 0.05}, "", "maxStates 7; pointsPerVoxel 4; history reuse;");
    }

    void beatEvery(double period) const
    {
        std::string rows;
        for (int row = 0; row < 140; ++row)
        {
            rows +=
                cat('(', row * period / 3, " (0 0 ",
                    std::array{0.2, 0.35, 0.1}[row % 3], "))");
        }
        live.run(
            "sed -i 's/table (.*); value/table (" + rows + "); value/' 0/U");
    }

    void endAt(double time) const
    {
        live.run(
            cat("sed -i 's/endTime [0-9.]\\+;/endTime ", time, ";/' ",
                controlDict));
    }
};

TEST_F(LiveReuse, TheScanEndsLongBeforeItsTime)
{
    top.run("cp -r live full; sed -i 's/history reuse/history full/' "
            "full/constant/mriProperties; "
            "sed -i 's/endTime 0.6/endTime 1.6/' full/system/controlDict; "
            "icoFoam -case full; blochRecon -case full");
    const Folder full = top / "full";
    const Outcome outcome = live.run("icoFoam; blochRecon");
    EXPECT_TRUE(
        outcome.says("played for ")
        && outcome.says("its last period was within"))
        << outcome.log;
    const double error = relativeError(live.signal(), full.signal());
    std::printf("%.3f %%\n", 100 * error);
    EXPECT_LT(error, 5e-3);

    // The measured flow rate, and the CFD's
    const char* const table = "postProcessing/mri/images/flow.csv";
    ASSERT_EQ(live.table(table).size(), 3U);
    for (std::size_t phase = 0; phase < 3; ++phase)
    {
        for (const std::size_t column : {5U, 6U})
        {
            EXPECT_NEAR(
                live.table(table)[phase][column]
                    / full.table(table)[phase][column],
                1, 5e-3);
        }
    }

    EXPECT_FALSE(outcome.says("does not repeat")) << outcome.log;

    const Signal signal = live.signal();
    endAt(0.63);
    live.run("icoFoam");
    EXPECT_EQ(live.signal(), signal);
    EXPECT_TRUE(live.has(table));

    // The snapshots stand for the rest of the scan only if they repeat
    live.run("cp 0/U 0.63/U");
    EXPECT_TRUE(live.run("blochRecon").says("does not repeat"));
}

TEST_F(LiveReuse, ItResumesOnTwoRanks)
{
    top.run("cp -r live serial; icoFoam -case serial");
    decompose(live, 2);
    endAt(0.102);
    EXPECT_TRUE(live.run(onRanks(2) + "icoFoam -parallel")
                    .says("Raise endTime and resume"));
    endAt(0.42);
    EXPECT_TRUE(live.run(onRanks(2) + "icoFoam -parallel").says("played for "));

    // It must see the flow repeat itself again, and so stops at another pulse
    EXPECT_LT(relativeError(live.signal(), (top / "serial").signal()), 3e-3);
}

TEST_F(LiveReuse, AFlowThatDoesNotRepeatIsNotReused)
{
    // With no memory, the history settles whatever the flow does
    live.replace("constant/mriProperties", "T1 0.2", "T1 5e-4");
    live.replace("constant/mriProperties", "T2 0.05", "T2 5e-4");
    beatEvery(0.061);
    const Outcome outcome = live.run("icoFoam");
    EXPECT_TRUE(
        outcome.says("had not settled")
        && outcome.says("the scan is not complete"))
        << outcome.log;
}

} // namespace
