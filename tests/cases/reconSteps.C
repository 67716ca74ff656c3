// SPDX-License-Identifier: GPL-3.0-or-later

// The steps of reconstruction, called one by one and with no CFD.

#include "Bench.H"
#include "ImageSeries.H"
#include "phaseContrast.H"
#include "smallScan.H"

using namespace support;

namespace
{

TEST(ReconSteps, NeedOnlyTheSignalAndTheLayout)
{
    mri::PhaseContrastSettings settings;
    settings.flipAngle = 20 * mri::degree;
    settings.sliceThickness = 5e-3;
    settings.fieldOfView[0] = settings.fieldOfView[1] = 0.016;
    settings.matrix[0] = settings.matrix[1] = 8;
    settings.spoilerCycles = 4;
    settings.venc = 0.5;
    settings.directions = {{0, 0, 1}};
    settings.TR = 0.01;
    settings.period = 0.04;
    settings.cardiacPhases = 2;

    const Scratch folder;
    const std::string path = folder.path() / "signal.csv";
    Bench bench(BoxMesh({8e-3, 8e-3, 0.016}, 4, 4, 16), {}, {});
    bench.sequence = mri::phaseContrast(settings);
    bench.setPlugFlow(0.3);
    bench.numerics.maxStates = 1;
    {
        const auto scan = bench.start();
        scan->record(path, 0, folder.path() / "steps.csv");
        bench.finish(*scan);
        scan->commit();
    }

    const mri::ScanLayout layout(bench.sequence);
    const std::vector<mri::ImageData> data =
        gatherImages(path, bench.sequence, layout, 1, true);
    std::vector<mri::ImageSeries> all = sortIntoSeries(data, layout);
    ASSERT_EQ(all.size(), 1U);
    mri::ImageSeries& series = all.front();
    transform(series);
    ASSERT_EQ(series.images.size(), 2U);
    const std::size_t middle = 4 * 8 + 4;
    EXPECT_NEAR(series.images[1].velocity[middle].z, 0.3, 3e-3);

    // The vessel is all that the image shows, so no phase is taken for the
    // background's
    const double before = series.images[1].velocity[middle].z;
    removeEddyCurrentPhase(series, {{}, {}});
    EXPECT_EQ(series.images[1].velocity[middle].z, before);
    EXPECT_EQ(series.warnings.size(), 1U);

    // Each frame has two repetitions of 10 ms in each beat
    findTimes(series, mri::Heartbeat(settings.period));
    EXPECT_NEAR(series.times[0].mean, 0.01, 5e-3);
    EXPECT_NEAR(series.times[1].mean - series.times[0].mean, 0.02, 1e-9);
}

TEST_F(SmallScan, ACineOfASteadyFlowHasItsFramesWithinTheBeat)
{
    write("type phaseContrast; flipAngle 20; sliceThickness 0.005; fieldOfView "
          "0.016; matrix 8; venc 0.5; TR 0.01; period 0.04; cardiacPhases 2;");
    mri.run("blochFoam; blochRecon");
    const auto rows = mri.table("postProcessing/mri/images/flow.csv");
    ASSERT_EQ(rows.size(), 2U);
    constexpr std::size_t time = 4;
    EXPECT_NEAR(rows[0].at(time), 0.01, 5e-3);
    EXPECT_NEAR(rows[1].at(time), 0.03, 5e-3);
}

TEST(ReconSteps, FramesThatWrapRoundTheBeatKeepTheirSpacing)
{
    const auto stepOf = [](const std::vector<double>& means, double period)
    {
        std::vector<mri::FrameTime> times;
        for (const double mean : means)
        {
            mri::ImageData image;
            image.centreTimes = {mean};
            times.emplace_back(image);
        }
        return mri::meanStep(times, period);
    };
    EXPECT_NEAR(stepOf({0.5, 0.7, 0.1, 0.3}, 0.8), 0.2, 1e-12);
    EXPECT_NEAR(stepOf({0.5, 1.5, 2.5}, 0.8), 1, 1e-12);
}

TEST_F(SmallScan, TheGpuCheckNeedsNoCaseAndSaysIfThereIsNoGpu)
{
    const Outcome outcome = top.attempt("CUDA_VISIBLE_DEVICES= blochGpuCheck");
    EXPECT_TRUE(refuses(outcome, "Scans run on the processor"));
}

} // namespace
