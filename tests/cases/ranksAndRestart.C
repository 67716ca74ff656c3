// SPDX-License-Identifier: GPL-3.0-or-later

// Results depend neither on the number of ranks nor on interruptions.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const char* const signalFile = "postProcessing/mri/signal.csv";

class Swirl : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    void
    make(Cells cells, const std::string& sequence, const std::string& numerics)
    {
        makeMesh(flow, {{5e-3, 5e-3, 0.012}, {5, 5, 12}, cells});
        const std::vector<Triple> centres = cellCentres(flow);
        writeVectors(
            flow, "0/U", centres,
            [](const Triple& r)
            {
                return Triple{
                    -9 * r[1], 9 * r[0],
                    0.06 - 4e3 * (r[0] * r[0] + r[1] * r[1])};
            });
        writeMri(
            mri, sequence, {1.5, 0.2}, "type steady; case \"../flow\";",
            numerics);
        writeScalars(
            mri, "0/T2", centres,
            [](const Triple& r) { return 0.2 + 10 * r[0]; });
    }

    static std::string radial(int frames)
    {
        return cat(
            "type flash; trajectory radial; spokes 7; frames ", frames,
            "; flipAngle 20; sliceThickness 0.005; fieldOfView 0.016; matrix "
            "8; rfSpoiling random;");
    }

    //- Writes 40 times, and takes a second or two
    void makeLong()
    {
        make(Cells::hexahedra, radial(100), "maxStates 21;");
        mri.replace(
            "system/controlDict", "writeInterval 1000", "writeInterval 0.05");
        mri.replace(
            "system/controlDict", "startFrom startTime",
            "startFrom latestTime");
        top.run("cp -r mri unbroken; blochFoam -case unbroken");
    }

    //- Send a signal to the run as soon as it has written this time
    Outcome interrupt(const std::string& signal, const std::string& time)
    {
        return mri.attempt(
            cat("set -m; blochFoam & until [ -e ", time,
                " ] || ! kill -0 $!; do sleep 0.002; done; kill -", signal,
                " $!; wait $!"));
    }

    void expectAsUnbroken()
    {
        for (const char* file : {signalFile, "postProcessing/mri/frames.csv"})
        {
            EXPECT_TRUE(mri.read(file) == (top / "unbroken").read(file))
                << file;
        }
        EXPECT_EQ(
            largestDifference(mri.finalM(), (top / "unbroken").finalM()), 0);
    }
};

TEST_F(Swirl, OneTwoAndThreeRanksAgreeToRounding)
{
    for (const auto& [cells, numerics] :
         {std::pair{Cells::hexahedra, "maxStates 9;"},
          {Cells::tetrahedra, "scheme linearUpwind; maxStates 21;"}})
    {
        top.run("rm -rf flow/* mri/*");
        make(cells, radial(3), numerics);
        mri.run("blochFoam");
        const Signal signal = mri.signal();
        const std::vector<Triple> M = mri.finalM();

        // Three slabs across five cells put second neighbours two ranks away
        for (const int nRanks : {2, 3})
        {
            decompose(flow, nRanks, nRanks == 2 ? 2 : 0);
            mri.run(onRanks(nRanks) + "blochFoam -parallel; reconstructPar");
            EXPECT_LT(relativeError(mri.signal(), signal), 1e-10)
                << numerics << nRanks;
            EXPECT_LT(largestDifference(mri.finalM(), M), 1e-10)
                << numerics << nRanks;
        }
    }
}

TEST_F(Swirl, KilledAndStoppedRunsResumeExactly)
{
    makeLong();
    EXPECT_EQ(interrupt("KILL", "0.2").status, 137);
    EXPECT_EQ(interrupt("TERM", "0.5").status, 143);
    EXPECT_EQ(interrupt("KILL", "0.8/bloch/checkpoint").status, 137);
    EXPECT_EQ(interrupt("INT", "1.1").status, 130);
    EXPECT_TRUE(mri.run("blochFoam").says("Resuming from time 1."));
    expectAsUnbroken();
    EXPECT_EQ(mri.timesWith("bloch/checkpoint").size(), 2U);

    mri.run("blochFoam");
    expectAsUnbroken();
}

TEST_F(Swirl, AParallelRunResumesFromTheLastTimeThatAllRanksWrote)
{
    makeLong();
    decompose(flow, 2);
    mri.replace("system/controlDict", "endTime 1000", "endTime 0.3");
    mri.run(onRanks(2) + "blochFoam -parallel; rm -r processor1/0.3");
    EXPECT_TRUE(mri.attempt("blochFoam")
                    .says("no checkpoint for this number of ranks"));
    mri.replace("system/controlDict", "endTime 0.3", "endTime 1000");
    EXPECT_TRUE(mri.run(onRanks(2) + "blochFoam -parallel")
                    .says("Resuming from time 0.25"));
    EXPECT_LT(relativeError(mri.signal(), (top / "unbroken").signal()), 1e-10);
}

TEST_F(Swirl, AChangeSinceTheCheckpointIsDetected)
{
    make(Cells::hexahedra, radial(3), "");
    mri.replace(
        "system/controlDict",
        "startFrom startTime; startTime 0; stopAt endTime; endTime 1000",
        "startFrom latestTime; endTime 0.02");
    mri.run("blochFoam");
    const std::string written = mri.read(signalFile);
    for (const auto& [change, words] :
         {std::pair{
              "sed -i 's/flipAngle 20/flipAngle 21/' constant/sequenceDict",
              "the sequence has changed"},
          {"transformPoints -case ../flow -translate '(0 0 1e-4)'", "the mesh"},
          {"sed -i 's/^(0.018/(0.019/' ../flow/0/U", "the flow has changed"},
          {"truncate -s 100 postProcessing/mri/signal.csv",
           "shorter than at the checkpoint"}})
    {
        const Scratch copy;
        copy.run(cat("cp -a ", top.path(), "/* .; cd mri; ", change));
        const std::string before = copy.checksum();
        const Outcome outcome = (copy / "mri").attempt("blochFoam");
        EXPECT_TRUE(outcome.status == 1 && outcome.says(words)) << outcome.log;
        EXPECT_EQ(copy.checksum(), before);
    }
}

} // namespace
