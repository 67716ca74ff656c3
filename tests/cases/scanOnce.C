// SPDX-License-Identifier: GPL-3.0-or-later

// blochRecon makes noisier, coarser and faster scans of a stored one, and a
// truth to compare them with.

#include "TubeStudy.H"
#include "imageReaders.H"

using namespace oracle;
using namespace support;

namespace
{

class ScanOnce : public TubeStudy
{
protected:
    const std::string slice =
        "fieldOfView 0.024; sliceThickness 0.004; venc 0.6; dummies 8; ";
    static constexpr double exactRate = 0.2 * pi * 25e-6;

    void SetUp() override { makePoiseuille(); }

    Volume image(
        const std::string& options,
        const char* name = "velocity_slice.nii") const
    {
        mri.run("blochRecon -output tried " + options);
        return readNifti(results(), cat("tried/", name));
    }

    //- Root mean square, in the tube's core
    static double difference(const Volume& a, const Volume& b)
    {
        double squares = 0;
        double count = 0;
        for (std::size_t n = 0; n < a.values.size(); ++n)
        {
            const Triple r = a.centreOf(n);
            const bool isInCore = radiusOf(r) < 4e-3 && std::abs(r[2]) < 0.008;
            squares += isInCore ? std::pow(a.values[n] - b.valueAt(r), 2) : 0;
            count += isInCore ? 1 : 0;
        }
        return std::sqrt(squares / count);
    }

    double rate() const { return results().table("tried/vessels.csv")[0][6]; }
};

TEST_F(ScanOnce, NoiseIsAsLargeAsItsSnrSaysAndFollowsItsSeed)
{
    scan(slice + "matrix 64; readoutDuration 2e-3;");
    const std::string stored = results().checksum();
    const Volume clean = image("");
    const double signal = readNifti(results(), "tried/magnitude.nii").at(32, 32)
                          / std::sin(pi / 18);
    const double sigma = std::sqrt(2) * 0.6 / pi / (40 * signal);
    const Volume noisy = image("-snr 40 -seed 7");
    EXPECT_NEAR(difference(noisy, clean) / sigma, 1, 0.12);
    EXPECT_EQ(image("-snr 40 -seed 7").values, noisy.values);
    EXPECT_NEAR(
        difference(image("-snr 40 -seed 8"), noisy) / sigma, std::sqrt(2),
        0.17);

    // A flow rate sums the independent noise of its voxels
    mri.run("blochRecon -output tried -snr 40 -seeds 200");
    const auto [mean, deviation] =
        markers("tried/markerSpread.csv").at("lumen0,flowRate");
    const double voxel = 0.024 / 64;
    EXPECT_NEAR(mean / exactRate, 1, 0.02);
    EXPECT_NEAR(deviation / (sigma * voxel * std::sqrt(pi) * 5e-3), 1.05, 0.15);
    results().run("rm -r tried");
    EXPECT_EQ(results().checksum(), stored);
}

TEST_F(ScanOnce, CorrelatedNoiseDoesNotAverageOutBetweenLikeCoils)
{
    std::string coils;
    for (const char* name : {"a", "b", "c", "d"})
    {
        coils += cat(
            name, " { type loop; centre (0 0 0); normal (1 0 0); radius 1; }");
    }
    scan(
        slice + "matrix 64; readoutDuration 2e-3;", false,
        "scanner { coils { " + coils + " } }");
    const Volume clean = image("");
    const double independent = difference(image("-snr 40"), clean);
    EXPECT_NEAR(
        difference(image("-snr 40 -correlation 0.5"), clean) / independent,
        std::sqrt(1 + 3 * 0.5), 0.2);
}

TEST_F(ScanOnce, LargerVoxelsAreThoseOfACoarserScan)
{
    const std::string slab =
        "fieldOfView 0.018; spoilerCycles 64; sliceThickness 0.03; venc "
        "0.6; dummies 8; encoding all; ";
    scan(oblique + slab + "matrix (15 15 25);");
    const Volume direct = image("", "velocity_read.nii");
    scan(oblique + slab + "matrix (24 24 40);");
    const Volume cut = image("-voxel 1.2e-3", "velocity_read.nii");
    EXPECT_EQ(cut.size, direct.size);
    EXPECT_LT(difference(cut, direct), 0.004);
}

TEST_F(ScanOnce, SpokesAreCutToLargerVoxelsToo)
{
    writeMri(
        mri,
        "type flash; trajectory radial; spokes 63; flipAngle 10; "
        "sliceThickness 0.004; fieldOfView 0.04; matrix 40; dummies 8;",
        {0.004, 0.004}, "type steady; case \"../flow\";", "maxStates 3;");
    mri.run("blochFoam");
    const auto signalOf = [](const Volume& map)
    {
        double sum = 0;
        for (std::size_t n = 0; n < map.values.size(); ++n)
        {
            sum += radiusOf(map.centreOf(n)) < 7e-3
                       ? map.values[n] * map.steps[0][0] * map.steps[1][1]
                       : 0;
        }
        return sum;
    };
    const Volume coarse = image("-voxel 2e-3 -snr 1000", "magnitude.nii");
    EXPECT_EQ(coarse.size[0], 20);
    EXPECT_NEAR(
        signalOf(coarse) / signalOf(image("", "magnitude.nii")), 1, 0.1);
    EXPECT_TRUE(mri.attempt("blochRecon -acceleration 2")
                    .says("needs a Cartesian scan"));
}

TEST_F(ScanOnce, LinesAreLeftOutAndFilledInByTheCoils)
{
    top.run("blochSetup flow mri -coils 6 -normal '(0 0 1)' -matrix 48 -voxel "
            "4e-4 -snr 500");
    mri.run("blochFoam");
    const Volume full = image("");
    const double fullRate = rate();
    for (const char* options :
         {"-acceleration 3", "-acceleration 2.5 -method compressed",
          "-acceleration 2 -voxel 6e-4"})
    {
        const Outcome outcome =
            mri.run(cat("blochRecon -output tried ", options));
        EXPECT_GT(figureAfter(outcome, "calibration lines there are "), 1.5);
        EXPECT_NEAR(rate() / fullRate, 1, 0.02) << options;
    }
    EXPECT_GT(
        difference(image("-acceleration 3 -method fourier"), full),
        2 * difference(image("-acceleration 3"), full));
}

TEST_F(ScanOnce, AnAsymmetricEchoComesSoonerAndShowsTheSameFlow)
{
    std::vector<double> echoTimes;
    for (const char* options : {"", "-asymmetricEcho 0.7"})
    {
        top.run(
            cat("blochSetup flow mri -force -normal '(0 0 1)' -matrix 31 ",
                options));
        mri.run("blochFoam");
        EXPECT_EQ(image("").size[0], 31);
        EXPECT_NEAR(rate() / exactRate, 1, 0.04) << options;
        const std::string sidecar = results().read("tried/velocity.json");
        echoTimes.push_back(
            std::stod(sidecar.substr(sidecar.find("EchoTime") + 10)));
    }
    EXPECT_LT(echoTimes[1], echoTimes[0] - 0.25e-3);
}

TEST_F(ScanOnce, TheTruthIsSmoothAndFillsTheVoxels)
{
    scan(
        oblique
        + "fieldOfView 0.024; sliceThickness 0.024; matrix (12 12 12); venc "
          "0.6;");
    const Volume coarse = image("-refine 3", "magnitude.nii");
    const Volume mask = readNifti(results(), "tried/truthMask.nii");
    ASSERT_EQ(mask.size, (std::array{36, 36, 36}));
    EXPECT_NO_THROW(coarse.valueAt(mask.position({1, 1, 1})));
    for (const auto& [name, share] :
         {std::pair{"read", 6.0}, {"phase", 2.0}, {"slice", -3.0}})
    {
        const Volume truth =
            readNifti(results(), cat("tried/truth_", name, ".nii"));
        for (std::size_t n = 0; n < truth.values.size(); ++n)
        {
            const Triple r = truth.centreOf(n);
            const double depth =
                std::min(5e-3 - radiusOf(r), length / 2 - std::abs(r[2]));
            ASSERT_TRUE(std::abs(depth) < 2e-5 || mask.values[n] == (depth > 0))
                << vec(r);
            ASSERT_NEAR(
                truth.values[n], mask.values[n] * share / 7 * poiseuille(r),
                0.003)
                << vec(r);
        }
    }
}

TEST_F(ScanOnce, WhatCannotBeDoneIsRefusedAndLosesNothing)
{
    scan(slice + "matrix 16; undersampling { steps 2; }");
    mri.run("blochRecon");
    (results() / "mine").write("notes", "keep");
    const std::string before = results().checksum();
    for (const auto& [options, words] : std::map<std::string, std::string>{
             {"-output ../x", "-output must be a name"},
             {"-output raw.h5", "-output must be a name"},
             {"-output mine", "which blochRecon has not made"},
             {"-snr 0", "-snr must be from"},
             {"-seeds 20", "give -snr too"},
             {"-snr 9 -correlation 0.2", "two or more coils"},
             {"-voxel 1e-3", "at least the scan's 0.0015"},
             {"-voxel 2", "-voxel must be from"},
             {"-voxel 0.02", "at most 0.006"},
             {"-acceleration 2", "has skipped no lines"},
             {"-refine 0", "-refine must be from 1"},
             {"-trainingPairs", "needs a 3D scan"},
             {"-viscosity 3.5", "Pa s"}})
    {
        const Outcome outcome = mri.attempt("blochRecon " + options);
        EXPECT_TRUE(outcome.status != 0 && outcome.says(words)) << outcome.log;
    }
    EXPECT_EQ(results().checksum(), before);
}

} // namespace
