// SPDX-License-Identifier: GPL-3.0-or-later

// Files and paths as people save them give the clean result, or a message.

#include "pulseqFiles.H"
#include "smallScan.H"

using namespace support;

namespace
{

class Saved : public SmallScan
{
protected:
    Signal scan() const
    {
        mri.run("blochFoam");
        return mri.signal();
    }

    //- Save the files again in each way, from Latin-1 with plain line ends
    void expectAnyEncoding(const std::string& files)
    {
        const Signal clean = scan();
        mri.run(cat("for f in ", files, "; do cp $f $f.clean; done"));
        for (const char* filter :
             {"sed 's/ /\\t/g; s/$/ \\r/' | head -c -2", "tr '\\n' '\\r'",
              "iconv -f latin1 -t utf-8 | sed '1s/^/\\xef\\xbb\\xbf/'",
              "sed 's/$/\\r/' | iconv -f latin1 -t utf-16"})
        {
            mri.run(
                cat("for f in ", files, "; do cat $f.clean | ", filter,
                    " > $f; done; blochFoam"));
            EXPECT_EQ(mri.signal(), clean) << filter;
        }
    }
};

TEST_F(Saved, PulseqFilesIncludedFilesFieldsAndControlDict)
{
    mri.write("constant/pc.seq", "# 20\xB0\n" + gradientEchoFile(14));
    mri.write("constant/parts/outer", "#include \"inner\"\n");
    mri.write("constant/parts/inner", "// 37\xB0\nT2 0.03;\n");
    write("type pulseq; file \"pc.seq\";");
    mri.replace(properties, "T2 0.1;", "#include \"parts/outer\"\n");
    writeScalars(
        mri, "0/M0", std::vector<Triple>(16), [](const Triple&) { return 2; });
    expectAnyEncoding(
        "constant/pc.seq constant/parts/inner 0/M0 system/controlDict");
    mri.run("blochRecon");
}

TEST_F(Saved, VelocityTablesGiveTheSignalOfTheSameRowsInline)
{
    write(
        flash, "type uniform; U table ((0 (0 0 0.1)) (0.01 (0.02 0 0.25)) "
               "(0.03 (0 0 0)));");
    const Signal inlined = scan();
    mri.write(
        "constant/u.csv",
        "Durchflu\xDF\nt;x;y;z\n0;0;0;0,1\n\n0,01;0,02;0;0,25\n0,03;0;0;0\n");
    mri.write(
        "wide.csv",
        "a,b,c,d,e\n0.1,0,0,0,x\n0.25,0.01,0,0.02,y\n0,0.03,0,0,z\n");
    mri.write(
        "list",
        "// SI\n3((0 (0 0 0.1))\n(0.01 (0.02 0 0.25)) (0.03 (0 0 0)))\n");
    mri.write("one.csv", "t;factor\n0;1\n1;1\n");
    mri.run("gzip -k wide.csv");
    for (const char* U :
         {"U csvFile; UCoeffs { nHeaderLine 1; refColumn 1; componentColumns "
          "(3 2 0); "
          "separator \",\"; mergeSeparators no; file \"<case>/wide.csv.gz\"; }",
          "U tableFile; file \"$FOAM_CASE/list\";",
          "U { type scale; scale { type csvFile; file \"one.csv\"; } value { "
          "type tableFile; file \"u.csv\"; } }",
          "U { type csvFile; file \"u.csv\"; }"})
    {
        write(flash, cat("type uniform; ", U));
        top.run("blochFoam -case mri");
        EXPECT_EQ(mri.signal(), inlined) << U;
    }
    expectAnyEncoding("constant/u.csv");
}

TEST_F(Saved, PulseAndGradientTablesMayBeFiles)
{
    const auto blocks = [](const char* values, const char* gradient)
    {
        return cat(
            "type blocks; blocks { a { duration 1e-3; rf { shape table; "
            "flipAngle 40; values ",
            values, "; } } b { duration 2e-3; adc { samples 4; } gradient ",
            gradient, "; } }");
    };
    write(blocks(
        "((0 0 0) (4e-4 1 30) (1e-3 0 90))",
        "table ((0 (0 0 0)) (1e-3 (1e-3 0 2e-3)))"));
    const Signal inlined = scan();
    mri.write(
        "constant/rf.txt",
        "time\tB1\tphase\n0\t0\t0\n0,0004\t1\t30\n0,001\t0\t90");
    mri.write("g.csv", "0,0,0,0\n0.001,0.001,0,0.002\n");
    write(blocks("\"rf.txt\"", "\"g.csv\""));
    EXPECT_EQ(scan(), inlined);
    write(blocks("\"g.csv\"", "\"g.csv\""));
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "g.csv has 2 of 4 numbers"));
}

TEST_F(Saved, WhatOpenFoamWouldPassOverIsRefused)
{
    mri.write("u.csv", "0;0;0;1\n1;0;0;1.000,5\n");
    for (const auto& [entries, words] :
         {std::pair{"U (0 0 1) period 1;", "is a semicolon missing?"},
          {"U csvFile; file \"u.csv\"; perod 1;",
           "'flow/perod' is not known here. The nearest is 'period'"},
          {"U { type csvFile; file \"u.csv\"; outOfBound repeat; }",
           "The nearest is 'outOfBounds'"},
          {"U csvFile; file \"u.csv\";", "u.csv, line 2"},
          {"U csvFile; file \"gone.csv\";", "'flow/file' must name a table"},
          {"U (0 0 1e999);", "mriProperties, line 9"},
          {"U (0 0 1); } /* ", "a comment starts with /* and has no end"}})
    {
        write(flash, cat("type uniform; ", entries));
        EXPECT_TRUE(refuses(mri.attempt("blochFoam"), words));
    }
    write("tpye flash;");
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "The nearest is 'type'"));
}

TEST_F(Saved, MillimetresAndMillisecondsGetAWarning)
{
    mri.write("u.csv", "0,0,0,50\n800,0,0,20\n");
    write(
        "type phaseContrast; flipAngle 20; sliceThickness 5; fieldOfView (0.1 "
        "100); matrix 2; venc 150; readoutDuration 2; rf { duration 1; }",
        "type uniform; U csvFile; file \"u.csv\"; period 800;");
    mri.replace(
        properties, "spins {",
        "scanner { coils { a { type loop; centre (0 0 1); normal (1 0 0); "
        "radius 40; } } } spins {");
    const Outcome outcome =
        mri.run("blochFoam -dry-run; blochSetup ../flow ../new -venc 90");
    for (const char* words :
         {"venc is 150, and its unit is m/s",
          "sliceThickness is 5, and its unit is metres", "fieldOfView is 100,",
          "readoutDuration is 2,", "duration is 1,", "period is 800,",
          "time is 800, and its unit is seconds",
          "U is 50, and its unit is m/s", "radius is 40,", "-venc is 90,"})
    {
        EXPECT_PRED_FORMAT2(testing::IsSubstring, words, outcome.log);
    }
}

TEST_F(Saved, PathsMayHoldSpacesAndAccents)
{
    const Signal clean = scan();
    decompose(flow, 2);
    top.run("mkdir 'mes données'; mv flow 'mes données/débit 1'; mv mri 'mes "
            "données/IRM 1'");
    const Folder moved = top / "mes données" / "IRM 1";

    // As an editor saves it in Latin-1
    moved.replace(
        properties, "../flow",
        "../d\xE9"
        "bit 1");
    top.run("rm -r */IRM*/postProcessing; blochFoam -case 'mes données/IRM 1'");
    EXPECT_EQ(moved.signal(), clean);
    moved.run(onRanks(2) + "blochFoam -parallel; blochRecon");
    EXPECT_LT(oracle::relativeError(moved.signal(), clean), 1e-10);

    // Here reconstructParMesh has to join the mesh
    (top / "mes données")
        .run("rm -r d*/constant/polyMesh d*/0; blochSetup 'débit 1' 'IRM 2'; "
             "blochFoam -dry-run -case 'IRM 2'");
    EXPECT_TRUE(
        refuses(top.attempt("blochFoam -case \"Ann's\""), "holds a quote"));
}

TEST_F(Saved, ANameMayHoldAnApostrophe)
{
    mri.replace(
        properties, "spins {",
        "scanner { coils { \"Ann's coil\" { type loop; centre (0 0 0); normal "
        "(1 0 0); radius 0.1; } } } spins {");
    mri.run("blochFoam");
    mri.replace(properties, "spins {", "spins { \"T2'\" 0.1;");
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "T2'"));
}

TEST_F(Saved, AUsersTextStaysText)
{
    const std::string name = "a;touch${IFS}ran`touch ran`<&>,";
    mri.write("constant/" + name + ".seq", gradientEchoFile(14));
    mri.run(
        cat("blochSequence -file 'constant/", name, ".seq' -picture '|", name,
            ".png'"));
    EXPECT_EQ(mri.read("|" + name + ".png").substr(1, 3), "PNG");

    mri.replace(
        properties, "spins {",
        "scanner { coils { \"<&>,`touch`\" { type loop; centre (0 0 0); normal "
        "(1 0 0); radius 0.1; } } } spins {");
    top.run("mv mri '<&>,`touch ran`'; cd '<&>'*; blochFoam; blochRecon; test "
            "-s postProcessing/mri/raw.h5");
    EXPECT_EQ(
        top.run("find . -name ran; grep -rl touch */postProcessing || true")
            .log,
        "");
    EXPECT_TRUE(refuses(
        top.attempt("mv flow '$HOME'; blochSetup '$HOME' new"),
        "would not read as text"));
}

} // namespace
