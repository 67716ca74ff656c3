// SPDX-License-Identifier: GPL-3.0-or-later

// Flow rates are given for each vessel, at their true times.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const std::string images = "postProcessing/mri/images/";

//- Columns of vessels.csv
enum Column
{
    vessel,
    stamp = 5,
    rate,
    cfdRate,
    width = 13
};

//- Two ducts, with 14.4 ml/s up one and 7.2 ml/s down
//  the other
class TwoDucts : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    //- The gap between them is in millimetres
    void makeDucts(double gap) const
    {
        makeBricks(
            flow, {{{-8, -3, -12}, {0, 3, 12}, {6, 4, 18}},
                   {{gap, -3, -12}, {gap + 6, 3, 12}, {4, 4, 18}}});
        writeVectors(
            flow, "1/U", cellCentres(flow),
            [](const Triple& r) {
                return Triple{0, 0, r[0] < 0 ? 0.3 : -0.2};
            });
    }

    Outcome scan(const std::string& options, const std::string& more = "") const
    {
        top.run("blochSetup flow mri " + options);
        mri.replace(
            "constant/mriProperties", "numerics\n{",
            more + "numerics { pointsPerVoxel 16;");
        return mri.run("blochFoam; blochRecon");
    }

    void expectRates(const std::vector<double>& rates, double tolerance) const
    {
        const auto rows = mri.table(images + "vessels.csv");
        ASSERT_EQ(rows.size(), rates.size());
        for (std::size_t n = 0; n < rows.size(); ++n)
        {
            EXPECT_EQ(rows[n].at(vessel), n);
            EXPECT_NEAR(1e6 * rows[n].at(rate) / rates[n], 1, tolerance) << n;
            EXPECT_NEAR(1e6 * rows[n].at(cfdRate) / rates[n], 1, tolerance)
                << n;
        }
    }
};

TEST_F(TwoDucts, EachLumenOfASliceHasItsOwnFlow)
{
    makeDucts(0.5);
    const Outcome outcome = scan("-voxel 5e-4");
    expectRates({14.4, -7.2}, 0.02);
    EXPECT_TRUE(outcome.says("lumen1: 36.0 mm2 at (3.5 0.0 ")) << outcome.log;
    EXPECT_NEAR(mri.table(images + "flow.csv").at(0).at(5), 7.2e-6, 2e-7);
    EXPECT_TRUE(mri.has(images + "flow.png"));
}

TEST_F(TwoDucts, NoFlowRateIsGivenThatWasNotEncoded)
{
    makeDucts(2);
    EXPECT_TRUE(
        scan("-encoding read").says("does not encode the velocity through"));
    EXPECT_NE(
        mri.read(images + "vessels.csv").find(",nan,"), std::string::npos);
    EXPECT_NE(mri.read(images + "flow.csv").find(",nan,"), std::string::npos);
}

TEST_F(TwoDucts, A3DScanMeasuresNearTheOpeningsOrWhereItIsTold)
{
    makeDucts(3);
    EXPECT_TRUE(
        scan("-sequence flow4D -voxel 1e-3 -venc 0.6").says("high1: 36."));
    expectRates({14.4, 14.4, 7.2, 7.2}, 0.05);
    EXPECT_TRUE(mri.has(images + "speed_000.png"));

    mri.replace(
        "constant/mriProperties", "numerics",
        "planes { tilted { centre (-0.004 0 0); normal (0 1 2); } "
        "back { centre (0.006 0 0.002); normal (0 0 1); } away { centre (0 0 "
        "1); normal (0 0 1); } } numerics");
    EXPECT_TRUE(mri.run("blochRecon").says("no flow is measured at away"));
    expectRates({14.4, -7.2}, 0.05);
}

TEST(Cine, AFrameIsComparedWithTheFlowAtTheTimesOfItsLines)
{
    // The central line opens each window, and the one before it ends the window
    const Scratch folder;
    makeMesh(folder, {{8e-3, 8e-3, 0.016}, {4, 4, 16}});
    writeMri(
        folder,
        "type phaseContrast; venc 0.8; cardiacPhases 4; linesPerBeat 4; TR "
        "0.005; flipAngle 10; sliceThickness 0.005; fieldOfView 0.016; matrix "
        "8;",
        {0.02, 0.002},
        "type uniform; period 0.16; U table ((0 (0 0 0.1)) (0.08 (0 0 0.6)) "
        "(0.16 (0 0 0.1)));",
        "maxStates 5;");
    const Outcome outcome = folder.run("blochFoam; blochRecon");
    const auto rows = folder.table(images + "vessels.csv");
    ASSERT_EQ(rows.size(), 4U);
    EXPECT_NEAR(figureAfter(outcome, "     mean"), 0.35 * 64, 0.3);
    for (std::size_t n = 0; n < rows.size(); ++n)
    {
        // The spectrum of a duct half as wide as the image, times that of the
        // five voxels that it touches, gives lines 0, 1, -1, 3 and -3 these
        // shares. The first is encoded 6.6 ms into the window.
        const double shares[] = {0.606, 0.186, 0.186, 0.011, 0.011};
        const double mean =
            0.01 * (shares[1] + 3 * shares[2] + 3 * shares[3] + shares[4]);
        EXPECT_NEAR(rows[n][stamp] - 0.04 * n, 0.0066 + mean, 1e-3);
        EXPECT_NEAR(rows[n][width], 0.03, 1e-6);
        EXPECT_NEAR(
            rows[n][cfdRate] / 64e-6,
            0.6 - 6.25 * std::abs(rows[n][stamp] - 0.08), 1e-3);
        EXPECT_NEAR(rows[n][rate] / 64e-6, rows[n][cfdRate] / 64e-6, 5e-3);
    }
    EXPECT_EQ(folder.read(images + "velocity.gif").substr(0, 3), "GIF");
}

} // namespace
