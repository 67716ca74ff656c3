// SPDX-License-Identifier: GPL-3.0-or-later

// The binary copies that an MRI case keeps of a large flow that is text.

#include "smallScan.H"

using namespace support;

namespace
{

class KeptFlow : public SmallScan
{
protected:
    static constexpr const char* folder = "postProcessing/mri/keptFlow";

    void SetUp() override
    {
        SmallScan::SetUp();
        writeFlow(0.1);
    }

    //- A long comment makes the file large
    void writeFlow(double speed, const std::string& entries = "") const
    {
        writeVectors(
            flow, "0/U", std::vector<Triple>(16),
            [speed](const Triple&) {
                return Triple{0, 0, speed};
            },
            "\".*\" { type zeroGradient; }" + entries);
        flow.run("yes '// padding' | head -n 100000 >>0/U; touch -t "
                 "202001010000 0/U");
    }

    Signal scan() const
    {
        mri.run("blochFoam");
        return mri.signal();
    }

    Signal scanWithNoCopy() const
    {
        mri.run(cat("rm -r ", folder));
        return scan();
    }

    //- A copy that is written again is another file
    std::string copies() const
    {
        return mri.run(cat("stat -c '%i %y %n' ", folder, "/*")).log;
    }
};

TEST_F(KeptFlow, ServesTheNextScanUntilAByteOfTheFlowChanges)
{
    const Signal first = scan();
    const std::string copy = copies();
    EXPECT_EQ(scan(), first);
    mri.replace(sequenceDict, "flipAngle 20", "flipAngle 30");
    const Signal slow = scan();
    EXPECT_EQ(copies(), copy);

    // The file has the same size and time as before
    writeFlow(0.5);
    const Signal fast = scan();
    EXPECT_GT(oracle::relativeError(fast, slow), 0.05);
    EXPECT_EQ(fast, scanWithNoCopy());
}

TEST_F(KeptFlow, ADamagedCopyIsMadeAgain)
{
    const Signal whole = scan();
    for (const char* damage :
         {"truncate -s 100 $file", "truncate -s 0 $file",
          "printf '\\377\\177' | dd of=$file bs=1 seek=18 conv=notrunc",
          "printf '\\077' | dd of=$file bs=1 seek=54 conv=notrunc"})
    {
        mri.run(cat("file=$(echo ", folder, "/U.*); ", damage));
        const std::string damaged = copies();
        EXPECT_EQ(scan(), whole) << damage;
        EXPECT_NE(copies(), damaged) << damage;
    }
}

TEST_F(KeptFlow, AFieldThatIncludesAnotherFileIsNotKept)
{
    flow.write("0/more", "// Nothing yet\n");
    writeFlow(0.1, "\n#include \"more\"\n");
    scan();
    EXPECT_FALSE(mri.has(folder));
}

TEST_F(KeptFlow, ServesRanksThatReadTheWholeFile)
{
    const Signal alone = scan();
    mri.run("rm -r postProcessing");
    decompose(mri, 2);
    for (int run = 0; run < 2; ++run)
    {
        mri.run(onRanks(2) + "blochFoam -parallel");
        EXPECT_TRUE(mri.has(folder));
        EXPECT_LT(oracle::relativeError(mri.signal(), alone), 1e-5);
    }
}

} // namespace
