// SPDX-License-Identifier: GPL-3.0-or-later

// Flow rates are measured where they are right, or a warning says why not.

#include "BranchedVessel.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const std::string images = "postProcessing/mri/images/";

class FlowPlanes : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    //- Returns what blochRecon says
    Outcome scan(const std::string& options) const
    {
        top.run("blochSetup flow mri -force " + options);
        mri.run("sed -i /pointsPerVoxel/d constant/mriProperties");
        mri.replace(
            "constant/mriProperties", "numerics\n{",
            "numerics { pointsPerVoxel 32;");
        mri.run("blochFoam");
        return mri.run("blochRecon");
    }

    //- Of each vessel in every frame, in the scan and in the CFD [ml/s]
    void expectRates(const std::vector<double>& rates, double tolerance) const
    {
        const auto rows = mri.table(images + "vessels.csv");
        ASSERT_EQ(rows.back()[0] + 1, rates.size());
        for (const std::vector<double>& row : rows)
        {
            const double rate = 1e-6 * rates[std::lround(row[0])];
            EXPECT_NEAR(row[6] / rate, 1, tolerance) << "vessel " << row[0];
            EXPECT_NEAR(row[7] / rate, 1, 0.03) << "vessel " << row[0];
        }
    }

    //- A square duct of 6 mm along z with a plug flow
    void makeDuct(double halfLength, double speed) const
    {
        makeBricks(
            flow, {{{-3, -3, -halfLength}, {3, 3, halfLength}, {3, 3, 20}}});
        writeVectors(
            flow, "1/U", cellCentres(flow),
            [speed](const Triple&) {
                return Triple{0, 0, speed};
            },
            "walls { type slip; } \"(low|high).*\" { type zeroGradient; }");
    }
};

TEST_F(FlowPlanes, StopShortOfABranchAndBalance)
{
    BranchedVessel{
        {{{{0, 0, 0}, {32, 6, 6}}}, {{{4, 6, 0}, {10, 22, 6}}}},
        {{"inlet", 0, 0, 12}, {"branch", 1, 22, -5}, {"outlet", 0, 32}}}
        .solve(flow);
    const Outcome outcome = scan("-sequence flow4D -voxel 1.2e-3");
    expectRates({12, 5, 7}, 0.08);
    EXPECT_NEAR(figureAfter(outcome, "Balance: MRI "), 12, 1);
    EXPECT_NEAR(figureAfter(outcome, "; CFD "), 12, 0.3);
    EXPECT_EQ(mri.read(images + "vessels.png").substr(1, 3), "PNG");
    EXPECT_TRUE(scan("-sequence flow4D -voxel 2e-3")
                    .says("within three voxels of the opening inlet"));
}

TEST_F(FlowPlanes, CutTheTrunkAndNotOneLimbOfAFork)
{
    BranchedVessel{
        {{{{0, 0, 0}, {6, 16, 6}}},
         {{{6, 0, 0}, {30, 6, 6}}},
         {{{6, 10, 0}, {26, 16, 6}}}},
        {{"inlet", 0, 0, 15}, {"short", 0, 26, -6}, {"long", 0, 30}}}
        .solve(flow);
    scan("-sequence flow4D -voxel 1.8e-3");
    expectRates({15, 6, 9}, 0.08);
}

TEST_F(FlowPlanes, LieFurtherInWhereBloodIsFast)
{
    makeDuct(20, 2);
    const Outcome outcome = scan("-sequence flow4D -voxel 1e-3");
    expectRates({72, 72}, 0.03);
    EXPECT_FALSE(outcome.says("Warning")) << outcome.log;

    mri.replace(
        "constant/mriProperties", "numerics",
        "planes { early { centre (0 0 -0.019); normal (0 0 1); } "
        "astray { centre (0.02 0 0); normal (0 0 1); } } numerics");
    const Outcome named = mri.run("blochRecon");
    EXPECT_TRUE(named.says("from the opening low0")) << named.log;
    EXPECT_TRUE(named.says("plane astray is not in the middle")) << named.log;
}

TEST_F(FlowPlanes, ASlabHoldsAVesselThatIsFewVoxelsDeep)
{
    makeDuct(20, 0.3);
    scan("-sequence flow4D -voxel 1.9e-3");
    expectRates({10.8, 10.8}, 0.03);
}

TEST_F(FlowPlanes, ASliceOnAnOpeningIsRightOrSaysHowToMakeItSo)
{
    makeDuct(15, 1.5);
    for (const char* centre : {"(0 0 -0.015)", "(0 0 0.014)"})
    {
        const Outcome outcome =
            scan(cat("-thickness 0.005 -centre '", centre, "'"));
        expectRates({54}, 0.03);
        EXPECT_FALSE(outcome.says("Warning")) << outcome.log;
    }

    mri.run("sed -i /extend/d constant/mriProperties");
    const double advised =
        figureAfter(mri.run("blochFoam; blochRecon"), "set flow/extend to ");
    EXPECT_LT(mri.table(images + "vessels.csv")[0][6], 45e-6);
    mri.replace(
        "constant/mriProperties", "flow\n{",
        cat("flow { extend ", advised, ';'));
    mri.run("blochFoam");
    EXPECT_FALSE(mri.run("blochRecon").says("Warning"));
    expectRates({54}, 0.03);
}

TEST_F(FlowPlanes, VesselsKeepTheirNamesAsTheyMovePastEachOther)
{
    makeBricks(
        flow, {{{-8, -3, -9}, {-2, 3, 9}, {2, 2, 9}},
               {{1, -2, -9}, {5, 2, 9}, {2, 2, 9}}});
    const std::vector<Triple> centres = cellCentres(flow);
    constexpr double period = 0.24;
    constexpr double reach = 0.009;

    // Both ends of the cycle are stored
    for (int n = 12; n <= 24; ++n)
    {
        const std::string time = cat(n / 50.0);
        const double angle = pi * n / 6;
        flow.run(
            cat("mkdir -p ../moved ", time,
                "/polyMesh; cp -r constant system ../moved; "
                "transformPoints -case ../moved -translate '",
                vec({reach * (1 - std::cos(angle)) / 2, 0, 0}),
                "'; cp ../moved/constant/polyMesh/points ", time, "/polyMesh"));
        writeVectors(
            flow, time + "/U", centres,
            [&](const Triple& r)
            {
                return Triple{
                    reach * pi / period * std::sin(angle), 0,
                    r[0] < 0 ? 0.25 : -0.2};
            },
            "walls { type slip; } \"(low|high).*\" { type zeroGradient; }");
    }
    scan("-period 0.24 -cardiacPhases 4 -voxel 1e-3 -normal '(0 0 1)'");
    expectRates({9, -3.2}, 0.15);
}

} // namespace
