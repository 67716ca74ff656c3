// SPDX-License-Identifier: GPL-3.0-or-later

// history reuse against history full, which other tests hold to the oracle.

#include "WindingCase.H"
#include "imageReaders.H"

using namespace oracle;
using namespace support;

namespace
{

const char* const properties = "constant/mriProperties";

const char* const slice =
    "type phaseContrast; flipAngle 20; sliceThickness 0.005; fieldOfView "
    "(0.012 0.08); matrix (12 80); venc 1;";

const char* const slab =
    "type phaseContrast; geometry { read (0 0 1); phase (1 0 0); } flipAngle "
    "12; sliceThickness 0.008; "
    "fieldOfView (0.024 0.016); matrix (12 8 4); spoilerCycles 8; venc 1.2; "
    "encoding all; cardiacPhases 2; linesPerBeat 1;";

class Reuse : public WindingCase
{
protected:
    std::string flowEntries = "type steady;";

    void SetUp() override
    {
        channel.tissue = {0.3, 0.1};
        makeFlow(Cells::hexahedra, 2e-3);
    }

    //- The speed doubles and falls again in each period
    void pulsate()
    {
        channel.growth = 25;
        writeVelocity(0.04);
        flowEntries = "type transient; period 0.08;";
    }

    void prepare(
        const std::string& sequence, const char* history,
        const std::string& more = "")
    {
        writeMri(
            mri, sequence, channel.tissue, "case \"../flow\"; " + flowEntries,
            cat("scheme linearUpwind; maxStates 11; pointsPerVoxel 8; history ",
                history, ';'));
        mri.replace(properties, "numerics", more + " numerics");
    }

    void expectAsFull(
        const std::string& sequence, const std::string& more = "",
        double tolerance = 5e-3)
    {
        prepare(sequence, "full", more);
        EXPECT_TRUE(mri.run("blochFoam").says("reuse would need only"));
        const Signal full = mri.signal();
        prepare(sequence, "reuse", more);
        outcome = mri.run("blochFoam");
        const double error = relativeError(mri.signal(), full);
        const double played = figureAfter(outcome, "played for ");
        const double all =
            figureAfter(outcome, cat("played for ", played, " of "));
        std::printf("%g of %g pulses, %.3f %%\n", played, all, 100 * error);
        EXPECT_LT(error, tolerance);
        EXPECT_LT(played, all / 2);
    }

    void expectPlan(const std::string& sequence, const char* words)
    {
        prepare(sequence, "reuse");
        const Outcome plan = mri.run("blochFoam -dry-run");
        EXPECT_TRUE(plan.says(words)) << words << '\n' << plan.log;
        EXPECT_TRUE(plan.says("on this machine, by a trial")) << plan.log;
    }
};

TEST_F(Reuse, ASliceInASteadyFlowWithCoils)
{
    expectAsFull(
        slice,
        "scanner { coils { a { type loop; centre (0.02 0 0); normal (1 0 0); "
        "radius 0.02; } "
        "b { type loop; centre (0 0.02 0); normal (0 1 0); radius 0.02; } } }");
}

TEST_F(Reuse, StillTissue)
{
    expectAsFull(slice, "tissue { T1 0.05; T2 0.02; size (0.011 0.01 0.01); }");
}

TEST_F(Reuse, A4DFlowCine)
{
    pulsate();
    expectAsFull(slab);
}

//- The tissue is still 0.8 % from its limit when the history stops
TEST_F(Reuse, SlowTissueIsTakenToItsLimit)
{
    pulsate();
    expectAsFull(
        "type phaseContrast; flipAngle 10; sliceThickness 0.005; fieldOfView "
        "(0.012 0.024); matrix (6 12); venc 1; cardiacPhases 2; linesPerBeat "
        "1; dummyBeats 12;",
        "tissue { T1 0.15; T2 0.005; M0 10; size (0.011 0.02 0.01); }", 1e-3);
}

//- Lines with two readouts are played one by one
TEST_F(Reuse, TwoEchoes)
{
    Scan scan;
    for (const Piece& piece : phaseContrast(1e-3, false, 160))
    {
        scan.push_back(piece);
        if (piece.samples > 0)
        {
            scan = scan
                   + Scan{
                       lobe({-1e3, 0, 0}, 8e-4, 12, piece.phase),
                       lobe({1e3, 0, 0}, 4e-4)};
        }
    }
    expectAsFull(asDictionary(scan));
}

TEST_F(Reuse, WrittenBlocksKeepTheirVelocityEncodings)
{
    expectAsFull(asDictionary(phaseContrast(1e-3, false, 160)));
    EXPECT_TRUE(outcome.says("repeats every 2 pulses")) << outcome.log;
}

TEST_F(Reuse, DummiesThatEncodeOtherwiseAreNotReused)
{
    // Of seven pieces to a repetition, the third and fourth encode the velocity
    Scan scan = phaseContrast(1e-3, false, 300);
    for (std::size_t repetition = 1; repetition < 70; ++repetition)
    {
        std::copy_n(&scan[2], 2, &scan[7 * repetition + 2]);
    }
    expectAsFull(asDictionary(scan));
    EXPECT_GT(figureAfter(outcome, "played for "), 70);
}

TEST_F(Reuse, WhereItDoesNotHoldThePlanSaysWhy)
{
    Scan balanced;
    Scan unevenlySpoiled;
    for (int i = 0; i < 80; ++i)
    {
        const Scan pulse = excite(40, 180 * (i % 2));
        const Scan readout{lobe({}, 1e-3, 2)};
        balanced = balanced + Scan{pulse[1]} + pulse + readout;
        unevenlySpoiled = unevenlySpoiled + pulse + readout
                          + Scan{lobe({0, 0, 900.0 + 10 * i}, 1e-3)};
    }
    expectPlan(
        asDictionary(balanced), "in full, since the gradients do not spoil");
    expectPlan(asDictionary(unevenlySpoiled), "do not repeat");
    expectPlan(cat(slice, "rfSpoiling random;"), "do not repeat");

    // The scan knows nothing of the flow's period
    pulsate();
    expectPlan(slice, "do not repeat");
    flowEntries = "type transient;";
    expectPlan(asDictionary(phaseContrast(1e-3, false, 4)), "has no period");
}

TEST_F(Reuse, ThePlansRunTimeFollowsTheLinesOnlyInAFullHistory)
{
    const auto secondsFor = [&](int nLines, const char* history)
    {
        prepare(
            cat("type phaseContrast; flipAngle 20; sliceThickness 0.005; venc "
                "1; fieldOfView (0.012 ",
                1e-3 * nLines, "); matrix (12 ", nLines, ");"),
            history);
        mri.replace(properties, "pointsPerVoxel 8", "pointsPerVoxel 400");

        // A dry run would time a trial, and so depend on the machine's load
        const Outcome plan = mri.run("sed -i 's/endTime [0-9][^;]*/endTime "
                                     "1e-4/' system/controlDict; blochFoam");
        EXPECT_TRUE(plan.says(" on one core")) << plan.log;

        // The figure is rounded, so "3 min" is any time from 150 to 210 s
        const double figure = figureAfter(plan, "roughly ");
        const double unit = plan.says(cat("roughly ", figure, " min")) ? 60 : 1;
        return std::pair((figure - 0.5) * unit, (figure + 0.5) * unit);
    };
    const auto [leastOfMany, mostOfMany] = secondsFor(4000, "full");
    const auto [leastOfFew, mostOfFew] = secondsFor(1000, "full");
    EXPECT_GT(mostOfMany / leastOfFew, 3.4);
    EXPECT_LT(leastOfMany / mostOfFew, 4.6);
    EXPECT_LT(
        secondsFor(4000, "reuse").first / secondsFor(1000, "reuse").second,
        1.3);
}

TEST_F(Reuse, AHistoryThatDoesNotSettleIsPlayedInFull)
{
    const char* const slowTissue =
        "tissue { T1 5; T2 0.02; M0 10; size (0.011 0.01 0.01); }";
    const std::string sequence =
        "type flash; flipAngle 6; sliceThickness 0.005; fieldOfView (0.012 "
        "0.064); matrix (12 64); spoilerCycles 4;";
    prepare(sequence, "full", slowTissue);
    mri.run("blochFoam");
    const Signal full = mri.signal();
    prepare(sequence, "reuse", slowTissue);
    EXPECT_TRUE(mri.run("blochFoam").says("had not settled"));
    EXPECT_EQ(mri.signal(), full);
}

TEST_F(Reuse, RanksAndRestartsChangeNothing)
{
    pulsate();
    prepare(slab, "reuse");
    mri.replace(
        "system/controlDict", "writeInterval 1000", "writeInterval 0.08");
    mri.replace(
        "system/controlDict", "startFrom startTime", "startFrom latestTime");
    const Outcome unbroken =
        top.run("cp -r mri unbroken; blochFoam -case unbroken");
    ASSERT_LT(figureAfter(unbroken, "M is that at "), 1.2);

    // Before the history has settled, and twice in the replay, once in a
    // readout
    decompose(flow, 2);
    for (const double end : {0.16, 1.2, 1.6031, 1e3})
    {
        if (end > 2)
        {
            mri.replace(properties, "history reuse", "history full");
            EXPECT_TRUE(mri.attempt(onRanks(2) + "blochFoam -parallel")
                            .says("Put numerics/history"));
            mri.replace(properties, "history full", "history reuse");
        }
        outcome = mri.run(
            cat("sed -i 's/endTime [0-9.]\\+;/endTime ", end,
                ";/' system/controlDict; ", onRanks(2), "blochFoam -parallel"));
    }

    // The stored period is in single precision
    EXPECT_LT(relativeError(mri.signal(), (top / "unbroken").signal()), 1e-7);
    EXPECT_EQ(
        statedError(),
        figureAfter(unbroken, "error of the signal   about ") / 100);
}

TEST_F(Reuse, UndersampledScansMakeImagesOfTheFullMatrix)
{
    for (const auto& [entries, nLines] :
         {std::pair{"undersampling { steps 2; calibration 8; }", 44U},
          {"undersampling { acceleration 4; calibration 8; seed 5; }", 20U},
          {"partialFourier 0.75;", 60U}})
    {
        prepare(cat(slice, entries), "reuse");
        mri.run("blochFoam; blochRecon");
        EXPECT_EQ(mri.signal().size(), 2 * 12 * nLines) << entries;
        EXPECT_EQ(
            readNifti(mri, "postProcessing/mri/images/magnitude.nii").size[1],
            80)
            << entries;
    }
    prepare(cat(slice, "undersampling { steps 1.5; }"), "reuse");
    EXPECT_TRUE(mri.attempt("blochFoam").says("whole numbers"));
}

TEST(Flow4D, SetUpScanAndImageGiveThreeComponents)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    makeMesh(flow, {{0.012, 0.016, 0.04}, {6, 8, 20}});
    const Triple velocity{0.05, -0.1, 0.3};
    for (const char* file : {"0/U", "0.05/U", "0.1/U", "0.15/U"})
    {
        writeVectors(
            flow, file, cellCentres(flow),
            [&](const Triple&) { return velocity; });
    }
    EXPECT_TRUE(top.attempt("blochSetup flow mri -period 0.15 -sequence flow4D "
                            "-cardiacPhases 99")
                    .says("at most"));
    EXPECT_TRUE(top.run("blochSetup flow mri -force -period 0.15 -sequence "
                        "flow4D -voxel 1.5e-3 -cardiacPhases 2")
                    .says("32 x 16 x 10 voxels"));

    // With blood's T2, echoes of other encodings shift the phase by 1 % of the
    // venc
    mri.run("sed -i 's/T2 .*/T2 0.004;/' constant/mriProperties");
    const Outcome outcome = mri.run("blochFoam; blochRecon");

    // The history settles within the eight dummy beats
    ASSERT_TRUE(outcome.says("M is that at ")) << outcome.log;
    EXPECT_LT(
        std::stod(outcome.log.substr(outcome.log.find("M is that at ") + 13)),
        8 * 0.15);

    EXPECT_EQ(mri.table("postProcessing/mri/images/flow.csv").size(), 2U);

    // Read is the longest side, z, and phase the next, y; so the slice axis is
    // -x
    for (const auto& [name, expected] :
         {std::pair{"read", velocity[2]},
          {"phase", velocity[1]},
          {"slice", -velocity[0]}})
    {
        const Volume image = readNifti(
            mri, cat("postProcessing/mri/images/velocity_", name, ".nii"));
        ASSERT_EQ(image.values.size(), 32U * 16 * 10);
        EXPECT_NEAR(image.values[16 + 32 * (8 + 16 * 5)], expected, 1e-3)
            << name;
    }
}

//- The signal of still water rings for hundreds of pulses under RF spoiling
TEST(ReuseOfWater, WaitsUntilTheRingingHasDiedDown)
{
    const Scratch mri;
    makeMesh(mri, {{2e-3, 2e-3, 0.014}, {1, 1, 20}});
    Scan scan;
    for (int n = 0; n < 400; ++n)
    {
        const double phase = std::fmod(117.0 * n * (n + 1) / 2, 360);
        scan = scan + excite(35, phase, 4e-3)
               + Scan{lobe({}, 1e-4, 1, phase), lobe({0, 0, 500}, 3e-3)};
    }
    std::vector<Signal> signals;
    for (const char* history : {"full", "reuse"})
    {
        writeMri(
            mri, asDictionary(scan), {3.5, 0.15}, "type none;",
            cat("pointsPerVoxel 8; history ", history, ';'));
        mri.run("blochFoam");
        signals.push_back(mri.signal());
    }
    EXPECT_LT(relativeError(signals[1], signals[0]), 0.01);
}

} // namespace
