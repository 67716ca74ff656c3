// SPDX-License-Identifier: GPL-3.0-or-later

// A fault ends a run with a status that is not zero, and spoils nothing.

#include "smallScan.H"

#include <cstring>

using namespace support;

namespace
{

class Faults : public SmallScan
{
protected:
    void resumeFromLatest() const
    {
        mri.replace(controlDict, "startFrom startTime", "startFrom latestTime");
    }

    std::string results(const Folder& folder) const
    {
        return folder
            .run("md5sum postProcessing/mri/{*.csv,*.cfl} [0-9]*/M*; find . "
                 "-name '*.partial'")
            .log;
    }
};

// A limit on the size of files stops a write midway, as a full disk does
TEST_F(Faults, AFullDiskLeavesWholeFilesAndARunThatResumes)
{
    // A checkpoint of points would be the largest file, and the only one to
    // fail
    mri.replace(properties, "maxStates 5;", "maxStates 5; echo cells;");
    mri.replace(controlDict, "writeInterval 1000", "writeInterval 0.004");
    resumeFromLatest();
    top.run("cp -r mri unbroken; blochFoam -case unbroken");
    for (const auto& [kibibytes, file] :
         {std::pair{1, "0.004/M"},

          {4, "signal.csv"},
          {8, "raw.h5"},
          {12, "raw.h5"}})
    {
        EXPECT_TRUE(refuses(
            mri.attempt(cat("ulimit -f ", kibibytes, "; blochFoam")),
            cat(file, ": File too large")));
        EXPECT_EQ(
            mri.run("find . -name '*.partial' -o -name raw.h5 -o -name M -size "
                    "-1025c")
                .log,
            "");
    }
    mri.run("blochFoam");
    EXPECT_EQ(results(mri), results(top / "unbroken"));

    mri.run("blochRecon");
    const std::string before = (mri / "postProcessing").checksum();
    EXPECT_EQ(mri.attempt("ulimit -f 4; blochRecon").status, 1);
    EXPECT_TRUE(refuses(mri.attempt("ulimit -f 8; blochFoam"), "raw.h5"));
    EXPECT_EQ((mri / "postProcessing").checksum(), before);
}

TEST_F(Faults, ACompressedMIsWholeToo)
{
    mri.run("blochFoam");
    const std::string file = mri.timesWith("M").back() + "/M";
    const std::string plain = mri.read(file);
    mri.replace(
        controlDict, "writeFormat ascii;",
        "writeFormat ascii; writeCompression on;");
    EXPECT_EQ(mri.run("blochFoam >/dev/null; zcat " + file + ".gz").log, plain);
    EXPECT_FALSE(mri.has(file));
}

TEST_F(Faults, AnUnwritableFolderIsFoundBeforeAnythingIsRemoved)
{
    mri.run("blochFoam; blochRecon");
    const std::string before = mri.checksum();

    // Root keeps its files, but loses its right to ignore their modes
    const char* const plainUser =
        "$([ $EUID != 0 ] || echo setpriv --bounding-set=-dac_override "
        "--inh-caps=-dac_override) ";
    for (const auto& [path, program] :
         {std::pair{".", "blochFoam"},
          {"postProcessing/mri", "blochFoam"},
          {"postProcessing/mri/signal.csv", "blochFoam"},
          {"0.*", "blochFoam"},
          {"postProcessing/mri", "blochRecon"},
          {".", "blochSequence"},
          {".", "blochSetup ../flow new"}})
    {
        EXPECT_TRUE(refuses(
            mri.attempt(cat("chmod a-w ", path, "; ", plainUser, program)),
            "Permission denied"))
            << path;
        mri.run(cat("chmod u+w ", path));
        ASSERT_EQ(mri.checksum(), before) << path;
    }
}

TEST_F(Faults, ASnapshotCutAnywhereIsRefusedBeforeTheRun)
{
    flow.run("cp -r 0 0.01; cp -r 0 0.02; sed -i 's/writeFormat "
             "ascii/writeFormat binary/' system/controlDict; "
             "foamFormatConvert -time 0.01 -noConstant; gzip 0.02/U");
    write(flash, "type transient; period 0.03;");
    mri.run("blochFoam");
    const std::string before = mri.checksum();
    for (const char* file : {"0/U", "0.01/U", "0.02/U.gz"})
    {
        const std::string whole = flow.read(file);
        const std::size_t end =
            whole.size() > 400 ? whole.rfind('}') : whole.size() - 12;
        for (const std::size_t size :
             {std::size_t{0}, end / 4, 3 * end / 4, end})
        {
            flow.write(file, whole.substr(0, size));
            EXPECT_TRUE(refuses(
                mri.attempt("blochFoam"),
                std::string(file, std::strchr(file, 'U') + 1)))
                << size;
        }
        flow.write(file, whole);
    }
    EXPECT_EQ(mri.checksum(), before);
}

TEST_F(Faults, ACheckpointCutShortIsRefusedAndTheOneBeforeServes)
{
    mri.replace(controlDict, "writeInterval 1000", "writeInterval 0.01");
    resumeFromLatest();
    mri.run("blochFoam");
    const std::string whole = results(mri);
    const std::string last = mri.timesWith("M").back();
    for (const char* size : {"-1", "100", "0"})
    {
        mri.run(cat("truncate -s ", size, ' ', last, "/bloch/checkpoint"));
        EXPECT_TRUE(
            refuses(mri.attempt("blochFoam"), "remove its time folder"));
        EXPECT_EQ(results(mri), whole);
    }
    EXPECT_TRUE(mri.run("rm -r " + last + "; blochFoam")
                    .says("Resuming from time 0.02"));
    EXPECT_EQ(results(mri), whole);
}

TEST_F(Faults, ADyingRankEndsTheRunWhichThenResumes)
{
    write(cat(flash, " frames 400;"));
    mri.replace(controlDict, "writeInterval 1000", "writeInterval 0.05");
    resumeFromLatest();
    top.run("cp -r mri unbroken");
    decompose(flow, 2);
    for (const auto& [rank, time] : {std::pair{1, "0.1"}, {0, "0.2"}})
    {
        const Outcome outcome = mri.attempt(cat(
            onRanks(2),
            "--timeout 120 bash -c 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "
            "blochFoam -parallel' & "
            "until [ -e processor0/",
            time, " ] || ! kill -0 $!; do sleep 0.002; done; kill -KILL $(<pid",
            rank, "); wait $!"));
        EXPECT_EQ(outcome.status, 137) << outcome.log;
    }
    top.run(
        cat("sed -i 's/endTime 1000/endTime ",
            std::stod((mri / "processor0").timesWith("").back()) + 0.05,
            "/' {mri,unbroken}/system/controlDict; blochFoam -case unbroken"));
    EXPECT_TRUE(
        mri.run(onRanks(2) + "blochFoam -parallel").says("Resuming from time"));
    EXPECT_LT(
        oracle::relativeError(mri.signal(), (top / "unbroken").signal()),
        1e-10);
}

TEST_F(Faults, NanInAnInputIsNamedAndWrittenNowhere)
{
    const std::vector<Triple> cells(16);
    writeScalars(mri, "0/T2", cells, [](const Triple&) { return 0.125; });
    writeVectors(
        mri, "0/M", cells,
        [](const Triple&) {
            return Triple{0, 0, 0.125};
        });
    flow.replace("0/U", "(0 0 0.1)", "(0 0 0.125)");
    flow.writeFoam(
        "0/phi",
        "dimensions [0 3 -1 0 0 0 0]; internalField uniform 0; boundaryField { "
        "\".*\" { type calculated; value uniform 0e0; } }",
        "surfaceScalarField");
    mri.run("blochFoam; blochRecon");
    const std::string before = mri.checksum();
    const auto expectRefusal = [&](const char* file, const std::string& from,
                                   const std::string& to,
                                   const char* program = "blochFoam")
    {
        const std::string intact = mri.read(file);
        mri.replace(file, from, to);
        EXPECT_TRUE(
            refuses(mri.attempt(program), file + std::strspn(file, "./")))
            << to;
        mri.write(file, intact);
        EXPECT_EQ(mri.checksum(), before) << file;
    };
    expectRefusal("0/T2", "0.125", "nan");
    expectRefusal("0/M", "0.125", "inf");
    expectRefusal("../flow/0/phi", "0e0", "nan");
    expectRefusal("../flow/0/U", "0.125", "1e999");
    expectRefusal(
        "../flow/0/U", "type zeroGradient;",
        "type fixedValue; value uniform (0 0 nan);");

    const char* const signalFile = "postProcessing/mri/signal.csv";
    const std::string signal = mri.read(signalFile);
    expectRefusal(
        signalFile, signal.substr(signal.rfind(',')), ",nan\n", "blochRecon");

    flow.run("sed -i 's/ascii; writePrecision/binary; writePrecision/' "
             "system/controlDict; foamFormatConvert -noConstant");
    const auto bytes = [](double value) {
        return std::string(
            reinterpret_cast<const char*>(&value), sizeof(value));
    };
    expectRefusal("../flow/0/U", bytes(0.125), bytes(NAN));
}

TEST_F(Faults, ALiveFlowThatIsNotFiniteStopsTheSolver)
{
    const Folder live = top / "live";
    makePulsingChannel(
        live,
        "endTime 0.002; deltaT 5e-4; writeControl timeStep; writeInterval 1;\n"
        "functions { mri { type bloch; libs (\"libblochFoam.so\"); } }");
    writeMri(live, flash, {}, "");
    live.run("icoFoam; rm -r postProcessing 0.*/bloch 0.*/M 0.001* 0.002");

    // The flux of the first inner face, in a binary file
    std::string phi = live.read("0.0005/phi");
    const double notANumber = NAN;
    std::memcpy(
        &phi[phi.find('(', phi.find("internalField")) + 1], &notANumber,
        sizeof(double));
    live.write("0.0005/phi", phi);
    live.replace(controlDict, "type bloch;", "type bloch; startTime 0.0005;");
    EXPECT_TRUE(refuses(
        live.attempt("FOAM_SIGFPE=false icoFoam"),
        "phi is not finite at time 0.0005"));
    EXPECT_FALSE(live.has("postProcessing"));
}

} // namespace
