// SPDX-License-Identifier: GPL-3.0-or-later

// The box that still tissue fills by default.

#include "smallScan.H"

using namespace oracle;
using namespace support;

namespace
{

class TissueBox : public SmallScan
{
protected:
    //- Tissue alone, with no memory of earlier pulses
    void prepare(const std::string& pulse, const std::string& size = "") const
    {
        writeMri(
            mri, cat(flash, "spoilerCycles 4;", pulse), {1e-3, 1e-3},
            "case \"../flow\"; type steady;", "maxStates 5; echo cells;");
        mri.replace(
            properties, "spins",
            "tissue { T1 1e-3; T2 1e-3; " + size + " } spins");
    }

    Signal scan() const
    {
        mri.run("blochFoam");
        return mri.signal();
    }
};

TEST_F(TissueBox, HoldsAllThatThePulseExcites)
{
    for (const double timeBandwidth : {1.5, 2.0, 3.0, 4.0})
    {
        const std::string pulse =
            cat("rf { duration 0.001; timeBandwidth ", timeBandwidth, "; }");
        prepare(pulse, "size (0.016 0.016 0.04);");
        const Signal whole = scan();
        prepare(pulse);
        EXPECT_LT(relativeError(scan(), whole), 0.01) << timeBandwidth;
    }
}

TEST_F(TissueBox, AReleasedCheckpointKeepsItsTwoSlices)
{
    const char* const pulse = "rf { duration 0.001; timeBandwidth 2; }";
    const char* const twoSlices = "size (0.016 0.016 0.01);";
    const auto scanTo = [&](double end)
    {
        return mri.run(
            cat("sed -i 's/startFrom startTime/startFrom latestTime/; "
                "s/endTime [0-9.]\\+;/endTime ",
                end, ";/' ", controlDict, "; blochFoam"));
    };
    prepare(pulse, twoSlices);
    mri.replace(properties, "maxStates 5;", "");
    top.run("cp -r mri unbroken; blochFoam -case unbroken");
    scanTo(0.01);

    mri.replace(properties, twoSlices, "");
    EXPECT_TRUE(scanTo(0.02).says("in the box that it had"));
    EXPECT_TRUE(scanTo(1).says("in the box that it had"));
    EXPECT_LT(relativeError(mri.signal(), (top / "unbroken").signal()), 1e-3);
}

} // namespace
