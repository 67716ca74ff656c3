// SPDX-License-Identifier: GPL-3.0-or-later
// Slips that would give a plausible result, were they not announced.

#include "smallScan.H"

using namespace support;

namespace
{

using Slips = SmallScan;

TEST_F(Slips, ASliceThatMissesTheMesh)
{
    for (const auto& [centre, misses] :
         {std::pair{"0.05 0 0.006", false},
          {"0 0 0.008", true},
          {"0 0 -2", true}})
    {
        write(cat(flash, "geometry { centre (", centre, "); }"));
        EXPECT_EQ(mri.run("blochFoam -dry-run").says("misses the mesh"), misses)
            << centre;
    }
}

TEST_F(Slips, FineTissueDoesNotHideACoarseMesh)
{
    mri.replace(
        properties, "spins {",
        "tissue { T1 1; T2 0.1; cellSize (0.002 0.002 5e-4); } spins {");
    EXPECT_TRUE(
        mri.run("blochFoam -dry-run").says("cannot carry the slice profile"));
}

TEST_F(Slips, AFlowThatChangesBetweenScanAndImage)
{
    const char* const warning = "flow has changed";
    decompose(flow, 2);
    EXPECT_FALSE(
        mri.run(onRanks(2) + "blochFoam -parallel; blochRecon").says(warning));
    write(flash, "type steady; velocityScale 1.01;");
    EXPECT_TRUE(mri.run("blochRecon").says(warning));
}

TEST_F(Slips, AnOptionThatIsNoNumberIsNamed)
{
    for (const auto& [program, option] :
         {std::pair{"blochSetup ../flow ../new", "-voxel"},
          {"blochSetup ../flow ../new", "-fieldStrength"},
          {"blochSetup ../flow ../new", "-cardiacPhases"},
          {"blochSetup ../flow ../new", "-normal"},
          {"blochRecon", "-density"},
          {"blochSequence", "-from"}})
    {
        for (const char* value :
             {"nan", "1e999", "1,5", "2mm", "(0 1)", "(0 nan 1)"})
        {
            EXPECT_TRUE(refuses(
                mri.attempt(cat(program, ' ', option, " '", value, '\'')),
                cat(option, " must be")));
        }
    }
}

TEST_F(Slips, AConcentrationNeedNotBeWhole)
{
    const auto signalWith = [&](const char* entries)
    {
        write(flash);
        mri.replace(
            properties, "spins {", cat("contrast { ", entries, " } spins {"));
        mri.run("blochFoam");
        return mri.signal();
    };
    const Signal whole = signalWith("r1 5; r2 10; inflow 1;");
    for (const char* entries :
         {"r1 2; r2 4; inflow 2.5;", "r1 10; r2 20; inflow constant 0.5;"})
    {
        EXPECT_LT(oracle::relativeError(signalWith(entries), whole), 1e-9)
            << entries;
    }
    write(flash);
    mri.replace(
        properties, "spins {", "contrast { r1 1; inflow 2.5 r2 1; } spins {");
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "semicolon"));
}

TEST_F(Slips, ATableOfSpeedsForAVelocity)
{
    mri.write("constant/in.csv", "t;u\n0;0,8\n1;0,8\n");
    for (const char* U :
         {"U csvFile; file \"in.csv\";",
          "U { type csvFile; file \"in.csv\"; }"})
    {
        write(flash, cat("type uniform; ", U));
        EXPECT_TRUE(
            refuses(mri.attempt("blochFoam"), "in.csv gives 2 columns"));
    }
}

} // namespace
