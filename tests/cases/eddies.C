// SPDX-License-Identifier: GPL-3.0-or-later

// A pulsating jet between two eddies, in blood with its long T2: each scheme
// against spins on exact paths, and the error that it states against the true.

#include "EddyCase.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

class Eddies : public testing::Test
{
protected:
    static constexpr double thickness = 4e-3;

    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    PulsatingEddy eddy;

    //- Of the latest scan
    Outcome outcome;

    //- Cubes of this size [m]. A flat mesh has one across the depth.
    void makeFlow(double size, bool isFlat = true)
    {
        top.run("rm -rf flow/* mri/*");
        writeEddyFlow(flow, eddy, size, isFlat);
    }

    //- RF-spoiled phase contrast with voxels of 1 mm and a TR of 5 ms. From a
    //  repetition on, every n-th has samples.
    static Scan phaseContrast(int nRepetitions, int first, int every)
    {
        Scan scan;
        for (int i = 0; i < nRepetitions; ++i)
        {
            const double phase = std::fmod(117.0 * i * (i + 1) / 2, 360);
            const bool samples = i >= first && (i - first) % every == 0;
            scan = scan + excite(15, phase, thickness)
                   + bipolar(i % 2 ? 1.6 : -1.6)
                   + Scan{
                       lobe({-500, 0, 0}, 4e-4),
                       lobe({1000, 0, 0}, 8e-4, samples ? 12 : 0, phase),
                       lobe({-500, 1000, 500}, 1.3e-3)};
        }
        return scan;
    }

    Signal
    run(const Scan& scan, const std::string& numerics,
        const std::string& command = "blochFoam")
    {
        writeMri(
            mri, asDictionary(scan), eddy.tissue,
            cat("type transient; case \"../flow\"; period ", eddy.period, ';'),
            numerics);
        mri.replace(
            "constant/mriProperties", "spins", eddy.patient.entry() + "spins");
        outcome = mri.run(command);
        return mri.signal();
    }

    double statedError() const
    {
        return figureAfter(outcome, "error of the signal   about ") / 100;
    }

    //- Returns the true error
    double expectHonest(
        const std::string& cells, const std::string& scheme, const Scan& scan,
        const Signal& exact)
    {
        const double error =
            relativeError(run(scan, cat("scheme ", scheme, ';')), exact);
        std::printf(
            "%-12s %-13s true %5.2f %%, stated %4.1f %%\n", cells.c_str(),
            scheme.c_str(), 100 * error, 100 * statedError());
        EXPECT_LT(error, 2 * statedError() + 0.005) << cells << scheme;
        EXPECT_LT(statedError(), 4 * error + 0.01) << cells << scheme;
        return error;
    }
};

TEST_F(Eddies, PathsAreRightAndEverySchemeKnowsItsError)
{
    // Six times of the third beat
    const Scan scan = phaseContrast(116, 80, 7);
    const Signal exact = eddy.signal(scan, 1.25 * thickness, 6e-5, 20);
    const double doubt =
        relativeError(eddy.signal(scan, 1.5 * thickness, 7.5e-5, 14), exact);
    std::printf("the reference is good to %.2f %%\n", 100 * doubt);
    EXPECT_LT(doubt, 0.005);

    makeFlow(1e-3);
    for (const char* scheme : {"upwind", "linearUpwind", "dG"})
    {
        EXPECT_GT(expectHonest("1 mm", scheme, scan, exact), 0.1);
        EXPECT_TRUE(outcome.says("Set numerics/scheme to paths")) << scheme;
    }
    EXPECT_LT(expectHonest("1 mm", "paths", scan, exact), 0.04);
    EXPECT_NEAR(figureAfter(outcome, "particles' density    "), 100, 2);
    EXPECT_NEAR(figureAfter(outcome, "of even inside, "), 100, 8);
    EXPECT_LT(figureAfter(outcome, "it varies by "), 5);

    makeFlow(1e-3, false);
    EXPECT_LT(expectHonest("1 mm, 3D", "paths", scan, exact), 0.04);

    makeFlow(5e-4);
    for (const char* scheme : {"upwind", "linearUpwind", "dG"})
    {
        expectHonest("0.5 mm", scheme, scan, exact);
    }
    EXPECT_LT(expectHonest("0.5 mm", "paths", scan, exact), 0.02);

    // Too few particles on too coarse a grid, and then as the run advises
    const double coarse = expectHonest(
        "0.5 mm", "paths; particlesPerVoxel 1; gridSize 1.5e-3", scan, exact);
    ASSERT_TRUE(outcome.says("Raise numerics/particlesPerVoxel to 4 and lower "
                             "numerics/gridSize to 0.001."))
        << outcome.log;
    EXPECT_LT(
        expectHonest(
            "0.5 mm", "paths; particlesPerVoxel 4; gridSize 1e-3", scan, exact),
        0.8 * coarse);
}

TEST_F(Eddies, APatientWhoBreathesAndWhoseBeatsDiffer)
{
    // Eight times of the later beats, at several depths of breath
    eddy.patient = {
        {1e-3, 0, 2e-3}, 4, {0.2, 0.21, 0.185, 0.215, 0.195, 0.2, 0.19}, 0.05};
    const Scan scan = phaseContrast(560, 330, 29);
    const Signal exact = eddy.signal(scan, 1.6 * thickness, 7e-5, 16);
    makeFlow(5e-4);
    EXPECT_LT(expectHonest("0.5 mm", "paths", scan, exact), 0.02);
    EXPECT_LT(
        expectHonest("0.5 mm", "paths; history reuse", scan, exact), 0.02);
    EXPECT_TRUE(outcome.says("history               played for"));
}

TEST_F(Eddies, BlochSetupTakesPathsForThemAndExtendsOnlyWhatItMeets)
{
    const auto propertiesWith = [&](const char* options)
    {
        top.run(cat("blochSetup -force flow mri ", options));
        return Outcome{0, mri.read("constant/mriProperties")};
    };
    makeFlow(1e-3, false);
    const Outcome slab =
        propertiesWith("-period 0.2 -sequence flow4D -voxel 1e-3");
    EXPECT_TRUE(
        slab.says("scheme          paths;")
        && slab.says("crosses the rows of cells"))
        << slab.log;

    // Only many voxels would get too few particles
    EXPECT_FALSE(slab.says("particlesPerVoxel"));
    EXPECT_TRUE(propertiesWith("-period 0.2 -sequence flow4D -voxel 5e-4")
                    .says("particlesPerVoxel 96;"));

    // The vessel grows, but stays within the field of view of 32 mm
    EXPECT_GT(figureAfter(slab, "extend "), 1e-3);
    EXPECT_LT(figureAfter(slab, "extend "), 3e-3);
    EXPECT_FALSE(
        propertiesWith(
            "-period 0.2 -centre '(0 0 0)' -normal '(0 0 1)' -thickness 0.004")
            .says("extend"));

    eddy.width = 100;
    makeFlow(1e-3, false);
    const Outcome straight = propertiesWith("-period 0.2");
    EXPECT_TRUE(straight.says("follows the rows of cells")) << straight.log;
    EXPECT_FALSE(straight.says("scheme          paths;"));
}

TEST_F(Eddies, RanksAndRestartsChangeNothingOnPaths)
{
    const Scan scan = phaseContrast(24, 8, 1);
    const std::string numerics = "scheme paths; particlesPerVoxel 8;";
    makeFlow(1e-3, false);
    const Signal alone = run(scan, numerics);
    const double stated = statedError();
    const std::vector<Triple> M = mri.finalM();

    // The grid's fluxes are in single precision
    decompose(flow, 3, 0);
    EXPECT_LT(
        relativeError(
            run(scan, numerics,
                onRanks(3) + "blochFoam -parallel; reconstructPar"),
            alone),
        1e-4);
    EXPECT_NEAR(statedError(), stated, 0.2 * stated + 0.002);
    EXPECT_LT(largestDifference(mri.finalM(), M), 1e-3);

    // The writes fall in a pulse, and between a pulse and its samples
    mri.run("rm -rf processor*");
    for (const char* time : {"0.0604", "0.0622"})
    {
        mri.run(
            cat("sed -i 's/writeInterval [0-9.]*/writeInterval ", time,
                "/; s/startFrom latestTime/startFrom startTime/' "
                "system/controlDict"));
        const Outcome unbroken = mri.run("blochFoam");
        const Signal whole = mri.signal();
        mri.run("rm -r 0.12*; sed -i 's/startFrom startTime/startFrom "
                "latestTime/' system/controlDict");
        outcome = mri.run("blochFoam");
        EXPECT_TRUE(outcome.says(cat("Resuming from time ", time)));
        EXPECT_EQ(relativeError(mri.signal(), whole), 0) << time;
        EXPECT_EQ(
            statedError(),
            figureAfter(unbroken, "error of the signal   about ") / 100);
    }

    mri.run("rm -r 0.12*");
    mri.replace("constant/mriProperties", "Voxel 8", "Voxel 9");
    EXPECT_TRUE(mri.attempt("blochFoam")
                    .says("particlesPerVoxel or gridSize has changed"));
}

TEST_F(Eddies, AReusedHistoryOnPathsIsWithinItsStatedError)
{
    const Scan scan = phaseContrast(720, 0, 1);
    const std::string numerics = "scheme paths; maxStates 9; "
                                 "particlesPerVoxel 24;";
    makeFlow(1e-3);
    const Signal full = run(scan, numerics);
    const Signal reused = run(scan, numerics + "history reuse;");
    EXPECT_LT(figureAfter(outcome, "played for "), 560);
    EXPECT_LT(relativeError(reused, full), statedError());

    // Other particles lie in the slice in each beat, which the mean evens out
    const auto meanOfLastBeats = [](const Signal& signal)
    {
        constexpr std::size_t inBeat = std::size_t{40} * 12;
        Signal mean(inBeat);
        for (std::size_t n = 14 * inBeat; n < signal.size(); ++n)
        {
            mean[n % inBeat] += signal[n];
        }
        return mean;
    };
    EXPECT_LT(
        relativeError(meanOfLastBeats(reused), meanOfLastBeats(full)), 0.015);
}

TEST_F(Eddies, AfterManyDummiesTheLimitIsTakenSoonerAndIsStillRight)
{
    const std::string numerics = "scheme paths; maxStates 9; "
                                 "particlesPerVoxel 24;";
    makeFlow(1e-3);
    run(phaseContrast(720, 0, 1), numerics + "history reuse;");
    const double withoutDummies = figureAfter(outcome, "played for ");

    const Scan scan = phaseContrast(1000, 880, 1);
    const Signal full = run(scan, numerics);
    const Signal reused = run(scan, numerics + "history reuse;");
    EXPECT_LT(figureAfter(outcome, "played for "), 0.85 * withoutDummies);
    EXPECT_LT(relativeError(reused, full), statedError());

    // Scatter cancels in the sum, but a history that has not settled would not
    std::complex<double> overlap = 0;
    double power = 0;
    for (std::size_t n = 0; n < full.size(); ++n)
    {
        overlap += reused[n] * std::conj(full[n]);
        power += std::norm(full[n]);
    }
    EXPECT_LT(std::abs(overlap / power - 1.0), 0.01);
}

} // namespace
