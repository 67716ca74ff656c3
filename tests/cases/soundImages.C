// SPDX-License-Identifier: GPL-3.0-or-later

// An image is not empty, holed, folded or drowned in noise without a warning.

#include "foamCases.H"
#include "imageReaders.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const std::string images = "postProcessing/mri/images/";

//- 21 ml/s through a duct of 10 x 6 mm, and a vein beside it
class SoundImages : public testing::Test
{
protected:
    Scratch top;
    Folder mri = top / "mri";

    const std::string body =
        "tissue { T1 0.02; T2 0.005; size (0.028 0.028 0.008); cellSize (0.001 "
        "0.001 0.002); maxStates 3; }";

    void SetUp() override
    {
        makeBricks(
            top / "flow", {{{-5, -3, -8}, {5, 3, 8}, {5, 3, 8}},
                           {{6, 9, -8}, {10, 13, 8}, {2, 2, 8}}});
        writeVectors(
            top / "flow", "1/U", cellCentres(top / "flow"),
            [](const Triple& r) {
                return Triple{0, 0, r[1] < 6e-3 ? 0.35 : -0.1};
            });
    }

    static std::string ring(int count, double distance, double radius)
    {
        std::string coils = "coils {";
        for (int n = 0; n < count; ++n)
        {
            const double x = std::sin(2 * pi * n / count);
            const double y = std::cos(2 * pi * n / count);
            coils +=
                cat(" c", n, " { type loop; centre ",
                    vec({distance * x, distance * y, 0}), "; normal ",
                    vec({x, y, 0}), "; radius ", radius, "; }");
        }
        return coils + '}';
    }

    Outcome scan(
        const std::string& entries, const std::string& scanner = "",
        const std::string& more = "") const
    {
        writeMri(
            mri,
            "type phaseContrast; flipAngle 15; sliceThickness 0.005; venc 0.7; "
            "dummies 12; "
                + entries,
            {1.4, 0.25}, "type steady; case \"../flow\";",
            "maxStates 3; pointsPerVoxel 8; history reuse;");
        mri.replace(
            "constant/mriProperties", "spins",
            cat("scanner { ", scanner, " } ", more, " spins"));
        mri.run("blochFoam");
        return mri.run("blochRecon");
    }

    //- Of the duct, as a share of the true one
    double rate() const
    {
        return mri.table(images + "vessels.csv")[0][6] / 21e-6;
    }
};

TEST_F(SoundImages, FluidOutsideTheFieldOfViewIsNamed)
{
    EXPECT_FALSE(scan("fieldOfView 0.032; matrix 16;").says("Warning"));

    // The vein has 16 of the 76 square millimetres
    EXPECT_TRUE(scan("fieldOfView (0.032 0.012); matrix (16 6);")
                    .says("21 % of the excited fluid is outside"));
    EXPECT_TRUE(scan("fieldOfView (0.024 0.032); matrix (12 16);", "", body)
                    .says("tissue is wider than the field"));
}

TEST_F(SoundImages, AnEmptyImageIsNamed)
{
    scan("fieldOfView 0.032; matrix 8;");
    mri.replace("constant/mriProperties", "T1", "M0 0; T1");
    EXPECT_TRUE(mri.run("blochFoam; blochRecon").says("an image is empty"));
}

TEST_F(SoundImages, EstimatedMapsLeaveNoHoles)
{
    for (const auto& [matrix, coils] :
         {std::pair{"32", ring(8, 0.02, 0.005)},
          {"(10 32)", ring(4, 0.04, 0.02)}})
    {
        scan(
            cat("fieldOfView 0.032; matrix ", matrix,
                "; undersampling { steps 2; calibration 12; }"),
            coils);
        EXPECT_NEAR(rate(), 1, 0.03) << matrix;
    }
}

TEST_F(SoundImages, ABrightVesselDoesNotCutADimOneOutOfTheMaps)
{
    // The vein lies a few millimetres from a coil, and the duct far from all
    for (const double distance : {0.0165, 0.0175, 0.0185})
    {
        const Outcome outcome = scan(
            "fieldOfView 0.032; matrix 32; undersampling { steps 2; "
            "calibration 12; }",
            ring(10, distance, 0.003));
        EXPECT_FALSE(outcome.says("leave out")) << distance;
        EXPECT_NEAR(rate(), 1, 0.03) << distance;
    }
}

TEST_F(SoundImages, NoiseSetsThePenaltyAndIsNamedIfItStillSpoilsThePhase)
{
    const std::string lines = "fieldOfView 0.032; matrix 32; undersampling { "
                              "steps 4; calibration 10; }";
    for (const std::string& around : {std::string(), body})
    {
        scan(lines, ring(8, 0.04, 0.02) + "noise { snr 70; }", around);
        EXPECT_FALSE(mri.run("blochRecon -maps true").says("an SNR of only"));
        EXPECT_NEAR(rate(), 1, 0.12) << around;
        EXPECT_TRUE(mri.run("blochRecon -maps true -regularization 1e-5")
                        .says("an SNR of only"));
    }
}

TEST_F(SoundImages, TheStatedNoiseIsThatOfAFullScanIfNoLineIsSkipped)
{
    scan(
        "fieldOfView 0.032; matrix 32;",
        ring(4, 0.04, 0.02) + "noise { snr 100; }");
    EXPECT_NEAR(
        figureAfter(
            mri.run("blochRecon -maps true -regularization 1e-6"), ", with "),
        1, 0.15);
}

TEST_F(SoundImages, ABodyNeedsEnoughCoilsAndCalibration)
{
    const std::string grid = "fieldOfView 0.032; matrix 32; undersampling ";
    scan("fieldOfView 0.032; matrix 32;", ring(8, 0.04, 0.02), body);
    const double full = rate();
    const Outcome sound =
        scan(grid + "{ steps 2; calibration 20; }", ring(8, 0.04, 0.02), body);
    EXPECT_FALSE(sound.says("Warning")) << sound.log;
    EXPECT_NEAR(rate() / full, 1, 0.02);

    EXPECT_TRUE(
        scan(grid + "{ steps 4; calibration 6; }", ring(2, 0.04, 0.02), body)
            .says("calibration lines are poor"));
    EXPECT_TRUE(
        mri.run("blochRecon -maps true").says("cannot fill in so many lines"));
}

TEST_F(SoundImages, RawDataFlagTheirCalibrationLines)
{
    scan("fieldOfView 0.032; matrix (8 24); undersampling { steps 3; "
         "calibration 6; }");
    std::vector<int> only;
    std::vector<int> both;
    const std::vector<std::uint64_t> flags = readIsmrmrdHeads(mri).flags;
    const auto counters = readIsmrmrdCounters(mri, "postProcessing/mri/raw.h5");

    // Each line comes in two sets
    for (std::size_t n = 0; n < flags.size(); n += 2)
    {
        for (const auto& [flag, list] : {std::pair{20, &only}, {21, &both}})
        {
            if (flags[n] >> (flag - 1) & 1)
            {
                list->push_back(counters[n][0]);
            }
        }
    }
    EXPECT_EQ(only, (std::vector{10, 11, 13, 14}));
    EXPECT_EQ(both, (std::vector{9, 12}));
}

} // namespace
