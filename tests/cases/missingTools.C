// SPDX-License-Identifier: GPL-3.0-or-later

// With no gnuplot and no BART, what can be made is made, and the rest is named.
// tests/conda/Allrun builds without the optional libraries.

#include "smallScan.H"

using namespace support;

namespace
{

//- The start of a command whose program finds no others
std::string alone(const char* program)
{
    return cat(
        "program=$(command -v ", program, "); PATH=/nowhere \"$program\"");
}

TEST_F(SmallScan, WithNoGnuplotOnlyPicturesAreMissing)
{
    mri.run("blochFoam");
    EXPECT_TRUE(mri.run(alone("blochRecon"))
                    .says("no pictures are written: cannot run gnuplot"));
    EXPECT_TRUE(mri.has("postProcessing/mri/images/image_000.vti"));
    EXPECT_FALSE(mri.has("postProcessing/mri/images/magnitude_000.png"));

    const Outcome outcome = mri.run(alone("blochSequence"));
    EXPECT_TRUE(outcome.says("TR") && outcome.says("no picture is written"))
        << outcome.log;
}

TEST_F(SmallScan, WithNoBartARadialScanKeepsItsRawData)
{
    write(cat(flash, " trajectory radial; spokes 9;"));
    mri.run("blochFoam");
    EXPECT_TRUE(
        refuses(mri.attempt(alone("blochRecon")), "install the package bart"));
    EXPECT_TRUE(mri.has("postProcessing/mri/trajectory.cfl"));
}

} // namespace
