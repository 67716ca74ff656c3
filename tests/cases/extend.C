// SPDX-License-Identifier: GPL-3.0-or-later

// The entry flow/extend: a short mesh then gives the signal of a long vessel.

#include "WindingCase.H"

using namespace oracle;
using namespace support;

namespace
{

//- A straight channel of 24 mm, of which the mesh has only the middle third
class Extend : public WindingCase
{
protected:
    //- A slice along the flow meets both ends
    const Scan scan = phaseContrast(1e-3, true, 8);
    Signal exact;

    void SetUp() override
    {
        channel.swing = 0;
        channel.size[2] = 0.024;
        exact = channel.signal(scan);
        channel.size[2] = 0.008;
    }

    double errorWith(
        const char* scheme, const char* entry = "extend 0.008;",
        const std::string& command = "blochFoam")
    {
        write(scan, cat("scheme ", scheme, ';'));
        mri.replace("constant/mriProperties", "flow {", cat("flow { ", entry));
        outcome = mri.run(command);
        return relativeError(mri.signal(), exact);
    }
};

TEST_F(Extend, AShortMeshGivesTheSignalOfTheLongVessel)
{
    makeFlow(Cells::hexahedra, 5e-4, "empty");
    EXPECT_GT(errorWith("linearUpwind", ""), 0.3);
    for (const char* scheme : {"linearUpwind", "dG", "paths"})
    {
        EXPECT_LT(errorWith(scheme), 0.015) << scheme;
        EXPECT_EQ(mri.finalM().size(), centres.size());
    }
}

TEST_F(Extend, OpenSidesThatNothingCrossesStayAsTheyAre)
{
    makeFlow(Cells::tetrahedra, 1e-3);
    EXPECT_LT(errorWith("linearUpwind"), 0.02);
}

TEST_F(Extend, OnTwoRanksThatShareEachOpening)
{
    makeFlow(Cells::hexahedra, 1e-3, "symmetryPlane");
    decompose(flow, 2, 0);
    for (const char* scheme : {"linearUpwind", "paths"})
    {
        EXPECT_LT(errorWith(scheme), 0.02) << scheme;
        const Signal alone = mri.signal();
        errorWith(scheme, "extend 0.008;", onRanks(2) + "blochFoam -parallel");
        EXPECT_LT(relativeError(mri.signal(), alone), 1e-4) << scheme;
    }
}

TEST_F(Extend, TissueMakesRoomForTheVessel)
{
    // Tissue that is like the blood, around blood at rest, is one even block
    makeFlow(Cells::hexahedra, 1e-3, "symmetryPlane");
    writeMri(
        mri, asDictionary({{1e-6, {}, 90}, lobe({}, 1e-6, 1)}), {1, 1},
        "type steady; case \"../flow\"; extend 0.008;", "scheme paths;");
    mri.replace(
        "constant/mriProperties", "numerics",
        "tissue { T1 1; T2 1; size (0.012 0.008 0.032); cellSize (0.001 0.001 "
        "0.001); } numerics");
    mri.run("blochFoam");
    EXPECT_NEAR(std::abs(mri.signal()[0]), 0.012 * 0.008 * 0.032, 3e-9);
}

TEST_F(Extend, BadLengthsAreRefused)
{
    makeFlow(Cells::hexahedra, 1e-3, "empty");
    for (const char* entry : {"extend -0.1;", "extend far;", "extend 100;"})
    {
        write(scan, "");
        mri.replace("constant/mriProperties", "flow {", cat("flow { ", entry));
        const Outcome refusal = mri.attempt("blochFoam");
        EXPECT_EQ(refusal.status, 1);
        EXPECT_TRUE(refusal.says("extend' must be")) << refusal.log;
    }
}

} // namespace
