// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points with special meshes, at a jet's edge, over restarts, and
// where it must give way to cells.

#include "WindingCase.H"

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.2, 0.2};

Signal plugSignal(const Scan& scan, double speed, const Triple& size)
{
    return Channel{
        size,
        [speed](double) {
            return Triple{0, 0, speed};
        },
        blood}
        .signal(scan, size[0] / 40, 4e-5);
}

TEST(PointsIn, AWedge)
{
    const Scratch folder;
    makeWedge(folder, 5, 20);
    const Scan scan =
        excite(30) + bipolar(1)
        + Scan{lobe({0, 0, -200}, 3e-4), lobe({0, 0, 400}, 6e-4, 8)};
    writeMri(folder, asDictionary(scan), blood, "type uniform; U (0 0 0.4);");
    EXPECT_TRUE(folder.run("blochFoam").says(" points\n"));

    // The wedge's cross-section is a square millimetre
    EXPECT_LT(
        relativeError(
            folder.signal(), plugSignal(scan, 0.4, {1e-3, 1e-3, 0.02})),
        0.01);
}

TEST(PointsIn, ACyclicChannelComeRoundAgain)
{
    const Scratch folder;
    makeMesh(
        folder, {{4e-3, 2e-3, 0.016},
                 {4, 2, 16},
                 Cells::hexahedra,
                 "1",
                 {"wall", "wall", "cyclic"}});
    const Scan scan =
        excite(30)
        + Scan{lobe({-500, 0, 0}, 0.018), lobe({1e3, 0, 0}, 1e-3, 8)};
    writeMri(folder, asDictionary(scan), blood, "type uniform; U (0 0 0.5);");
    EXPECT_TRUE(folder.run("blochFoam").says(" points\n"));
    const Signal serial = folder.signal();

    // No spin is lost, as in a channel too long to leave
    EXPECT_LT(
        relativeError(serial, plugSignal(scan, 0.5, {4e-3, 2e-3, 0.06})), 0.01);
    decompose(folder, 3);
    folder.run(onRanks(3) + "blochFoam -parallel");
    EXPECT_LT(relativeError(folder.signal(), serial), 1e-10);
}

//- Samples after more and more bipolar lobes are the Fourier transform of the
//  distribution of speeds
TEST(PointsIn, AJetAreNoFasterThanItNorFlowBackwards)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    const double jet = 0.05;
    const double venc = 0.06;
    makeMesh(flow, {{8e-3, 2e-3, 0.04}, {8, 2, 40}});
    writeVectors(
        flow, "0/U", cellCentres(flow),
        [&](const Triple& r) {
            return Triple{0, 0, std::abs(r[0]) < 2e-3 ? jet : 0};
        });
    Scan scan = excite(90);
    for (int i = 0; i < 200; ++i)
    {
        scan = scan + Scan{lobe({0, 0, 0}, 1e-5, 1)} + bipolar(venc);
    }
    writeMri(
        mri, asDictionary(scan), {1e3, 1e3}, "type steady; case \"../flow\";");
    mri.run("blochFoam");

    const Signal signal = mri.signal();
    const auto shareNear = [&](double speed)
    {
        std::complex<double> sum;
        double whole = 0;
        for (std::size_t n = 0; n < signal.size(); ++n)
        {
            const auto lobes = static_cast<double>(n);
            const double window =
                std::exp(-std::pow((lobes - 100) / 25, 2) / 2);
            sum += signal[n] * std::polar(window, -pi * lobes * speed / venc);
            whole += window;
        }
        return std::abs(sum / signal[0]) / whole;
    };
    EXPECT_GT(shareNear(jet), 0.2);
    EXPECT_GT(shareNear(0), 0.2);
    for (const double beyond : {0.07, 0.1, 0.15})
    {
        EXPECT_LT(shareNear((1 + beyond) * jet), 1e-3) << beyond;
        EXPECT_LT(shareNear(-beyond * jet), 1e-3) << beyond;
    }
}

//- A weak encoding turns the signal of a slice by the mean velocity, which
//  continuity makes that of the inflow
TEST(PointsIn, ASolvedFlowCarryItsFlowRate)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    const double inflow = 0.02;
    const double venc = 0.5;
    makePulsingChannel(
        flow,
        "endTime 0.2; deltaT 4e-3; writeControl timeStep; writeInterval 50;");
    flow.run(
        cat("sed -i 's/table (.*); value/(0 0 ", inflow,
            "); value/; s/0 0 0.2/0 0 ", inflow, "/g' 0/U; icoFoam"));
    const Scan sample{lobe({0, 0, 0}, 1e-5, 1)};
    writeMri(
        mri,
        asDictionary(excite(30, 0, 4e-3) + sample + bipolar(venc) + sample),
        blood, "type steady; case \"../flow\";", "pointsPerVoxel 2000;");
    const auto measured = [&]
    {
        mri.run("blochFoam");
        const Signal signal = mri.signal();
        const double share =
            std::abs(std::arg(signal[1] / signal[0])) * venc / pi / inflow;
        std::printf("%.4f of the inflow\n", share);
        return share;
    };
    EXPECT_NEAR(measured(), 1, 2e-3);
    flow.run("rm 0.2/phi");
    EXPECT_NEAR(measured(), 1, 2e-3);

    // Nothing varies through the depth of a 2D mesh, so a whole turn across it
    // leaves no signal
    const Folder across = top / "across";
    writeMri(
        across,
        asDictionary(
            excite(30, 0, 4e-3) + sample + bipolar(inflow, 2e-3)
            + Scan{lobe({0, 1000, 0}, 1e-3)} + sample),
        blood, "type steady; case \"../flow\";", "pointsPerVoxel 2000;");
    across.run("blochFoam");
    std::printf(
        "%.4f is left\n", std::abs(across.signal()[1] / across.signal()[0]));
    EXPECT_LT(std::abs(across.signal()[1] / across.signal()[0]), 1e-3);

    // As values at the centres, the same numbers mean a parabola that carries
    // h^2 u''/24 less
    flow.run("rm 0.2/p");
    EXPECT_NEAR(measured(), 1 - 0.5 / 64, 2e-3);
}

using PointEchoCase = WindingCase;

//- Writes fall in pulses, between them and their readouts, and in readouts
TEST_F(PointEchoCase, ResumesAtAnyMomentAndOnRanks)
{
    for (const double growth : {0, 25})
    {
        channel.growth = growth;
        makeFlow(Cells::hexahedra, 2e-3);
        if (growth > 0)
        {
            writeVelocity(0.02);
        }
        write(phaseContrast(1e-3, false, 2), "pointsPerVoxel 12;");
        mri.replace(
            "system/controlDict", "writeInterval 1000", "writeInterval 0.0007");
        mri.replace(
            "system/controlDict", "startFrom startTime",
            "startFrom latestTime");
        top.run(
            "rm -rf unbroken; cp -r mri unbroken; blochFoam -case unbroken");
        if (growth > 0)
        {
            decompose(flow, 2, 0);
        }
        for (const int nWrites : {1, 3, 5, 8, 12, 100})
        {
            mri.run(cat(
                "sed -i 's/endTime [0-9.]\\+;/endTime ", nWrites * 7e-4,
                ";/' system/controlDict; ",
                growth > 0 ? onRanks(2) + "blochFoam -parallel" : "blochFoam"));
        }
        EXPECT_LT(
            relativeError(mri.signal(), (top / "unbroken").signal()), 1e-10);
    }
}

//- Two repetitions leave the history little to get wrong
TEST_F(PointEchoCase, BoxesServeCurvedPathsOnAnyCellsAndRanks)
{
    channel.size[1] = 2e-3;
    const Scan scan = phaseContrast(1e-3, false, 2);
    const Signal exact = channel.signal(scan);
    for (const auto& [cells, size] :
         {std::pair{Cells::hexahedra, 2.5e-4}, {Cells::tetrahedra, 5e-4}})
    {
        makeFlow(cells, size);
        const double error =
            relativeError(run(scan, "maxStates 3; boxSize 5e-4;"), exact);
        const double nBoxes = figureAfter(outcome, "points, in ");
        std::printf(
            "%g boxes of %zu cells: %.2f %%\n", nBoxes, centres.size(),
            100 * error);
        EXPECT_LT(error, 0.01);
        EXPECT_LT(nBoxes, 0.5 * static_cast<double>(centres.size()));
    }
    const Signal serial = mri.signal();
    decompose(flow, 3, 0);
    mri.run(onRanks(3) + "blochFoam -parallel");
    EXPECT_LT(relativeError(mri.signal(), serial), 1e-8);
}

TEST_F(PointEchoCase, ThePlanSaysWhereTheEchoIsFormed)
{
    makeFlow(Cells::hexahedra, 2e-3);
    const auto expectPlan =
        [&](const Scan& scan, const char* numerics, const char* words)
    {
        write(scan, numerics);
        const Outcome plan = mri.run("blochFoam -dry-run");
        EXPECT_TRUE(plan.says(words)) << words << '\n' << plan.log;
    };
    const Scan scan = phaseContrast(1e-3, false, 2);
    const Scan readout{lobe({0, 0, 0}, 1e-3, 3)};
    expectPlan(scan, "", " points\n");
    expectPlan(scan, "echo cells;", " on cells\n");
    expectPlan(scan, "frame laboratory;", " on cells");
    expectPlan(readout, "", "no sample follows a pulse");
    expectPlan(readout + scan, "", "on cells for the 3 samples before");

    write(scan, "echo cells; pointsPerVoxel 8;");
    EXPECT_TRUE(mri.attempt("blochFoam").says("pointsPerVoxel"));
}

} // namespace
