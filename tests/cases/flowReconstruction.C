// SPDX-License-Identifier: GPL-3.0-or-later

// Parallel imaging, compressed sensing and unwrapping keep the flow rate.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- A duct that fills half of the image, with a parabolic flow of 0.8 m/s at its
//  peak
class FlowReconstruction : public testing::Test
{
protected:
    Scratch top;
    Folder mri = top / "mri";

    static constexpr double exactRate = 4.0 / 9 * 0.8 * 0.02 * 0.03;

    void SetUp() override
    {
        makeMesh(top / "flow", {{0.02, 0.03, 0.016}, {14, 20, 8}});
        const std::vector<Triple> centres = cellCentres(top / "flow");
        for (const auto& [file, peak] :
             {std::pair{"0/U", 0.1}, {"0.04/U", 0.8}})
        {
            writeVectors(
                top / "flow", file, centres,
                [peak = peak](const Triple& r)
                {
                    return Triple{
                        0, 0,
                        peak * (1 - std::pow(r[0] / 0.01, 2))
                            * (1 - std::pow(r[1] / 0.015, 2))};
                });
        }
    }

    void scan(
        const std::string& entries, int nCoils,
        const std::string& flow = "type steady;") const
    {
        writeMri(
            mri,
            "type phaseContrast; flipAngle 10; sliceThickness 0.006; "
            "fieldOfView 0.054; matrix 36; dummies 8; "
                + entries,
            {0.004, 0.004}, flow + " case \"../flow\";",
            "maxStates 3; pointsPerVoxel 8;");
        std::string coils;
        for (int n = 0; n < nCoils; ++n)
        {
            const Triple towards{
                std::cos(2 * pi * n / nCoils), std::sin(2 * pi * n / nCoils),
                0};
            coils +=
                cat('c', n, " { type loop; centre ",
                    vec({0.035 * towards[0], 0.035 * towards[1], 0}),
                    "; normal ", vec(towards), "; radius 0.013; }\n");
        }
        mri.replace(
            "constant/mriProperties", "spins",
            "scanner { noise { snr 600; } coils { " + coils + " } }\nspins");
        mri.run("blochFoam");
    }

    //- The last frame's row of flow.csv
    std::vector<double> result(const std::string& options = "") const
    {
        mri.run("blochRecon " + options);
        return mri.table("postProcessing/mri/images/flow.csv").back();
    }
};

constexpr int rate = 5;
constexpr int rmsError = 9;
constexpr int nAliased = 11;

TEST_F(FlowReconstruction, EightCoilsMakeUpForTwoLinesInThree)
{
    scan("venc 1;", 8);
    const std::vector<double> full = result();
    EXPECT_NEAR(full[rate] / exactRate, 1, 0.03);

    scan("venc 1; undersampling { steps 3; calibration 8; }", 8);
    const double folded = result("-method fourier")[rmsError];
    EXPECT_GT(folded, 1.4 * full[rmsError]);
    for (const char* options : {"", "-maps true", "-method compressed"})
    {
        const std::vector<double> row = result(options);
        EXPECT_NEAR(row[rate] / full[rate], 1, 0.01) << options;
        EXPECT_LT(row[rmsError], (full[rmsError] + folded) / 2) << options;
    }

    scan("venc 1; undersampling { steps 3; }", 8);
    EXPECT_TRUE(mri.run("blochRecon").says("may fold: coil maps need 6"));
    EXPECT_GT(std::abs(result()[rate] / full[rate] - 1), 0.03);
    EXPECT_TRUE(
        mri.attempt("blochRecon -method sense").says("or give -maps true"));
    EXPECT_NEAR(result("-maps true")[rate] / full[rate], 1, 0.01);
    for (const char* options :
         {"-method grappa", "-maps none", "-regularization 0",
          "-method fourier -maps true"})
    {
        EXPECT_EQ(mri.attempt(cat("blochRecon ", options)).status, 1)
            << options;
    }
}

TEST_F(FlowReconstruction, CompressedSensingFillsLinesDrawnAtRandom)
{
    scan("venc 1; undersampling { acceleration 3; calibration 6; }", 8);
    EXPECT_NEAR(result("-method compressed")[rate] / exactRate, 1, 0.03);
}

TEST_F(FlowReconstruction, OneVencIsUnwrappedInSpace)
{
    scan("venc 0.35;", 1);
    EXPECT_LT(result()[rate], 0.5 * exactRate);
    const std::vector<double> row = result("-unwrap");
    EXPECT_NEAR(row[rate] / exactRate, 1, 0.03);
    EXPECT_EQ(row[nAliased], 0);
}

TEST(Unwrapping, APlugThatIsAliasedThroughoutIsMendedInTime)
{
    const Scratch folder;
    makeMesh(folder, {{8e-3, 8e-3, 0.02}, {2, 2, 10}});
    writeMri(
        folder,
        "type phaseContrast; venc 0.3; cardiacPhases 10; flipAngle 10; "
        "sliceThickness 0.005; fieldOfView 0.016; matrix (8 4);",
        {0.004, 0.004},
        "type uniform; period 0.5; U table ((0 (0 0 0)) (0.15 (0 0 0.45)) (0.3 "
        "(0 0 0)));",
        "maxStates 1; pointsPerVoxel 1;");
    EXPECT_TRUE(folder.run("blochFoam; blochRecon").says("try -unwrap"));
    folder.run("blochRecon -unwrap");
    for (const std::vector<double>& row :
         folder.table("postProcessing/mri/images/flow.csv"))
    {
        EXPECT_NEAR(row[rate] / 64e-6, row[rate + 1] / 64e-6, 0.02) << row[4];
    }
}

} // namespace
