// SPDX-License-Identifier: GPL-3.0-or-later

// Past a limit the refusal is quick and small, and loses nothing.

#include "pulseqFiles.H"
#include "smallScan.H"

using namespace support;

namespace
{

class Limits : public SmallScan
{
protected:
    //- With 1 GB of address space and 10 s of processor time
    testing::AssertionResult refusesQuickly(const std::string& words) const
    {
        const std::string before = (mri / "postProcessing").checksum();
        const Outcome outcome =
            mri.attempt("ulimit -v 1000000 -t 10; blochFoam");
        EXPECT_EQ((mri / "postProcessing").checksum(), before);
        return refuses(outcome, words);
    }

    void SetUp() override
    {
        SmallScan::SetUp();
        mri.run("blochFoam");
    }
};

TEST_F(Limits, OfSequences)
{
    std::string nested = "duration 1;";
    for (int depth = 0; depth < 40; ++depth)
    {
        nested = cat("blocks { a { ", nested, " } }");
    }
    for (const auto& [sequence, words] :
         {std::pair{"type blocks; " + nested, "nested at most 64 deep"},
          {"#include \"sequenceDict\"", "does one include itself?"},
          {"type blocks; blocks { a { repeat 1e9; duration 1; } }",
           "from 0 to 20000000"},
          {"type blocks; blocks { a { repeat 1e4; blocks { b { repeat 1e4; "
           "duration 1; } } } }",
           "20000000 blocks that are allowed"},
          {"type blocks; blocks { a { duration 1; adc { samples 1e8; } } }",
           "from 1 to 10000000"},
          {"type blocks; blocks { a { repeat 1e6; duration 1; adc { samples "
           "1e7; } } }",
           "takes 1e+13 samples; at most 2e+09"},
          {cat(flash, " frames 1e6;"), "at most 1000000 are allowed"},
          {cat(flash, " matrix 1e5;"), "up to 8192"}})
    {
        write(sequence);
        EXPECT_TRUE(refusesQuickly(words));
    }
}

TEST_F(Limits, OfFilesAndShapes)
{
    write("type pulseq; file \"big\";");
    mri.write(
        "constant/big",
        gradientEchoFile(14)
            + "\nshape_id 99\nnum_samples 2000000000\n0\n0\n1999999998\n");
    EXPECT_TRUE(refusesQuickly("from 1 to 1e+07"));
    mri.run("truncate -s 5G constant/big");
    EXPECT_TRUE(refusesQuickly("at most 256000000 are allowed"));
    write(flash, "type uniform; U csvFile; file \"big\";");
    EXPECT_TRUE(refusesQuickly("at most 256000000 are allowed"));
    mri.run("mv constant/big constant/sequenceDict");
    EXPECT_TRUE(refusesQuickly("at most 256000000 are allowed"));
}

TEST_F(Limits, OfMemory)
{
    // The states of these cells take 3 GB, none of which a dry run touches
    mri.replace(
        properties, "numerics { maxStates 5;",
        "tissue { T1 1; T2 0.1; size (0.1 0.1 0.01); cellSize (1e-3 1e-3 "
        "1e-3); } numerics { backend cpu; maxStates 681;");
    EXPECT_TRUE(refusesQuickly("not enough memory: ulimit -v leaves"));
    EXPECT_TRUE(refuses(
        mri.attempt("ulimit -d 500000; blochFoam -dry-run"),
        "this needs at least"));

    // These do not even fit as a list
    mri.replace(properties, "size (0.1 0.1 0.01)", "size (0.4 0.4 0.3)");
    EXPECT_TRUE(refusesQuickly("not enough memory: ulimit -v leaves"));
    mri.replace(properties, "size (0.4 0.4 0.3)", "size (1 1 1)");
    EXPECT_TRUE(refusesQuickly("at most 5e+07 are allowed"));
}

} // namespace
