// SPDX-License-Identifier: GPL-3.0-or-later

// blochSetup takes the voxel from the vessel, unless it is told otherwise.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace support;

namespace
{

//- A duct of 6 x 20 mm, three cells across its narrow side
class SetUpGrid : public testing::Test
{
protected:
    Scratch top;

    void SetUp() override
    {
        const Folder flow = top / "flow";
        makeMesh(flow, {{6e-3, 0.02, 0.08}, {3, 10, 40}});

        // Far from the middle the flow is faster, which the venc is to ignore
        writeVectors(
            flow, "1/U", cellCentres(flow),
            [](const Triple& r) {
                return Triple{0, 0, r[2] > 0.03 ? 2 : 0.4};
            });
    }

    Outcome setUp(const std::string& options) const
    {
        return top.attempt(
            "blochSetup flow mri -force -centre '(0 0 0)' " + options);
    }

    bool wrote(const std::string& pattern) const
    {
        return top.attempt(
                      "grep -qE '" + pattern + "' mri/constant/sequenceDict")
                   .status
               == 0;
    }
};

TEST_F(SetUpGrid, EightVoxelsCrossTheLumenAndLinesCrossItsShortSide)
{
    const Outcome outcome = setUp("");
    EXPECT_TRUE(outcome.says("32 x 16 voxels of 0.75 mm")) << outcome.log;
    EXPECT_FALSE(outcome.says("Warning")) << outcome.log;
    EXPECT_TRUE(wrote("^ +read +\\(-?0 1 -?0\\)"));
    EXPECT_TRUE(wrote("^venc +0.5;"));
}

TEST_F(SetUpGrid, OptionsOverrideItAndPoorChoicesAreNamed)
{
    EXPECT_TRUE(
        setUp("-voxel 5e-4 -encoding all").says("48 x 16 voxels of 0.5 mm"));
    EXPECT_TRUE(wrote("^encoding +all;"));
    EXPECT_TRUE(setUp("-matrix '(24 46)'").says("24 x 46 voxels of 0.5 mm"));
    EXPECT_TRUE(setUp("-voxel 2e-3").says("only 3 voxels wide"));
    EXPECT_TRUE(setUp("-voxel 5e-4 -matrix 16").says("fold into the image"));
    for (const char* options :
         {"-voxel 0", "-matrix 0", "-matrix '(8 x)'", "-encoding up"})
    {
        const Outcome outcome = setUp(options);
        EXPECT_EQ(outcome.status, 1) << options;
        EXPECT_TRUE(outcome.says(" must ")) << outcome.log;
    }
}

} // namespace
