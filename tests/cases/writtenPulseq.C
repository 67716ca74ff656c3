// SPDX-License-Identifier: GPL-3.0-or-later

// blochSequence -write: PyPulseq takes the files, and they give the signal of
// the sequences that they were written from.

#include "EddyCase.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- This command fails unless PyPulseq finds the file playable
const char* const checkTiming =
    "$(\"$BLOCH_DIR/tests/scripts/pythonEnvironment\") "
    "\"$BLOCH_DIR/examples/check_pulseq.py\" scan.seq";

class WrittenPulseq : public testing::Test
{
protected:
    Scratch top;
    Folder mri = top / "mri";

    //- What writing has printed
    Outcome writing;

    //- Between the case's signal and that of its file
    double differenceOfFile()
    {
        writing = mri.run("blochFoam >log; blochSequence -write scan.seq");
        const Signal original = mri.signal();
        mri.run("sed -i -n '1,/^}/p; /^geometry/,/^}/p' constant/sequenceDict; "
                "echo 'type pulseq; file \"scan.seq\";' "
                ">>constant/sequenceDict; blochFoam");
        return relativeError(mri.signal(), original);
    }

    void writeStillCase(const std::string& sequence) const
    {
        makeMesh(mri, {{8e-3, 4e-3, 8e-3}, {4, 2, 8}});
        writeMri(mri, "", {1, 0.1, 30}, "type uniform; U (0.02 0 0.1);");
        mri.write(
            "constant/sequenceDict",
            "FoamFile { version 2.0; format ascii; class dictionary; object "
            "sequenceDict;\n}\n"
                + sequence + '\n');
    }
};

class OfSetUp : public WrittenPulseq,
                public testing::WithParamInterface<const char*>
{
};

TEST_P(OfSetUp, AScannerCouldPlayItAndItGivesTheSameSignal)
{
    const PulsatingEddy eddy;
    writeEddyFlow(top / "flow", eddy, 2e-3, false);
    top.run(
        cat("blochSetup flow mri -period 0.2 -voxel 2e-3 -matrix 8 -sequence ",
            GetParam()));
    mri.run("sed -i '/PerVoxel\\|maxStates/d; s/history .*/history full; "
            "pointsPerVoxel 8; "
            "particlesPerVoxel 2; maxStates 5; gridSize 1e-3; checkHistory "
            "no;/' constant/mriProperties; "
            "sed -i 's/^dummyBeats .*/dummyBeats 1;/' constant/sequenceDict");

    const double difference = differenceOfFile();
    std::printf("%s: %.1e\n", GetParam(), difference);
    EXPECT_LT(difference, 1e-3);
    EXPECT_FALSE(writing.says("Warning")) << writing.log;
    mri.run(checkTiming);
}

INSTANTIATE_TEST_SUITE_P(
    Generators, OfSetUp,
    testing::Values(
        "flash", "phaseContrast", "flow4D -cardiacPhases 2", "timeOfFlight",
        "balanced", "blackBlood", "radialFlow"));

TEST_F(WrittenPulseq, TimesOffTheRastersAreKeptAndNamed)
{
    writeStillCase(
        "type phaseContrast; venc 0.3; flipAngle 15; sliceThickness 0.004; "
        "fieldOfView 0.012; matrix 6;");
    EXPECT_LT(differenceOfFile(), 1e-3);
    EXPECT_TRUE(writing.says("'scannerTiming yes;'")) << writing.log;
    EXPECT_NE(mri.attempt(checkTiming).status, 0);
}

TEST_F(WrittenPulseq, BlocksWithNoRamps)
{
    std::string blocks = asDictionary(shortScan());
    std::replace(blocks.begin(), blocks.end(), '\n', ' ');
    writeStillCase(blocks);
    EXPECT_LT(differenceOfFile(), 1e-3);
    EXPECT_TRUE(writing.says("with no ramp")) << writing.log;
}

} // namespace
