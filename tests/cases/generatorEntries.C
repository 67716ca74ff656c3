// SPDX-License-Identifier: GPL-3.0-or-later

// The entries of the clinical generators do what the manual says of them.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

class GeneratorEntries : public testing::Test
{
protected:
    Scratch mri;

    //- Cells of 1 mm along z, which do not relax
    void write(const std::string& sequence) const
    {
        makeMesh(mri, {{1e-3, 1e-3, 0.121}, {1, 1, 121}});
        writeMri(
            mri, sequence + " fieldOfView 0.016;", {1e3, 1e3}, "type none;",
            "frame laboratory;");
    }

    void expectRefusal(const std::string& sequence, const char* words) const
    {
        write(sequence);
        const Outcome outcome = mri.attempt("blochSequence");
        EXPECT_NE(outcome.status, 0);
        EXPECT_TRUE(outcome.says("sequenceDict") && outcome.says(words))
            << outcome.log;
    }
};

TEST_F(GeneratorEntries, TheFlipAngleRisesTowardsTheSaturationBand)
{
    write("type timeOfFlight; flipAngle 15; ramp 2; TR 0.02; sliceThickness "
          "0.02; "
          "matrix (4 4 4); saturation { thickness 0.02; gap 0.015; }");
    mri.run("sed -i 's/endTime [0-9][^;]*/endTime 0.015/' system/controlDict; "
            "blochFoam");
    const std::vector<Triple> M = mri.finalM();
    const auto angleAt = [&](int z)
    { return std::acos(std::min(M.at(60 + z)[2], 1.0)) * 180 / pi; };

    // From 10 degrees at one side of the slab to 20 at the other
    for (const int z : {-5, 0, 5})
    {
        EXPECT_NEAR(angleAt(z), 15 + 0.5 * z, 0.3) << z;
    }
    EXPECT_NEAR(angleAt(35), 90, 2);
    EXPECT_LT(angleAt(18), 2);
    EXPECT_LT(angleAt(-35), 1);
}

TEST_F(GeneratorEntries, ABalancedEchoLiesMidwayBetweenThePulses)
{
    write("type balanced; flipAngle 40; TR 0.006; sliceThickness 0.005; matrix "
          "8;");
    EXPECT_NEAR(
        figureAfter(mri.run("blochSequence"), "TE                    "), 3,
        0.006);
}

TEST_F(GeneratorEntries, WhatCannotBeMetIsNamed)
{
    const std::string slab =
        "type timeOfFlight; flipAngle 15; sliceThickness 0.02; ";
    expectRefusal(slab + "matrix 8;", "two or more partitions");
    expectRefusal(slab + "matrix (8 8 4); overlap 4;", "overlap");
    expectRefusal(
        slab + "matrix (8 8 4); TR 0.005; saturation {}",
        "the shortest possible TR");

    const std::string spinEcho =
        "type blackBlood; flipAngle 90; sliceThickness 0.005; matrix 8; ";
    expectRefusal(
        spinEcho + "inversionTime 0.002;",
        "the shortest possible inversionTime");
    expectRefusal(
        spinEcho + "inversionTime 0.5; TR 0.5;", "the shortest possible TR");
    expectRefusal(
        spinEcho + "inversionTime 0.5; TE 0.002;", "the shortest possible TE");
}

} // namespace
