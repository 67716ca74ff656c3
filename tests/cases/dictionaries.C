// SPDX-License-Identifier: GPL-3.0-or-later

// What the dictionaries mean, and what a mistake in them brings.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const char* const properties = "constant/mriProperties";
const char* const sequenceDict = "constant/sequenceDict";
const Tissue noRelaxation{1e20, 1e20};

class Column : public testing::Test
{
protected:
    Scratch folder;

    void SetUp() override { makeMesh(folder, {{1e-3, 1e-3, 4e-3}, {1, 1, 4}}); }

    Signal signalOf(const std::string& sequence, const Tissue& tissue = {})
    {
        writeMri(folder, sequence, tissue, "type none;");
        folder.run("blochFoam");
        return folder.signal();
    }
};

TEST_F(Column, FieldsOverrideZonesWhichOverrideTheDictionary)
{
    folder.writeFoam(
        "constant/polyMesh/cellZones",
        "1 (upper { type cellZone; cellLabels List<label> 2 (2 3); })",
        "regIOobject");
    writeMri(
        folder, asDictionary({{1e-8, {}, 90}, {0.05}}), {1, 0.1, 0},
        "type none;");
    folder.replace(
        properties, "spins {",
        "spins { zones { upper { T2 0.04; M0 3; T1 9; offResonance 2; } }");
    writeScalars(
        folder, "0/T1", cellCentres(folder),
        [](const Triple& r) { return 0.5 + 100 * r[2]; });
    folder.run("blochFoam");

    std::vector<Triple> exact;
    for (int i = 0; i < 4; ++i)
    {
        const double M0 = i < 2 ? 1 : 3;
        const double m = M0 * std::exp(-0.05 / (i < 2 ? 0.1 : 0.04));
        const double angle = i < 2 ? 0 : 2 * pi * 2 * 0.05;
        exact.push_back(
            {m * std::sin(angle), m * std::cos(angle),
             M0 * (1 - std::exp(-0.05 / (0.35 + 0.1 * i)))});
    }
    EXPECT_LT(largestDifference(folder.finalM(), exact), 1e-6);
}

TEST_F(Column, TheFieldMGivesInitialAndInflowValues)
{
    writeMri(
        folder, asDictionary({{1}}), noRelaxation,
        "type uniform; U (0 0 -0.1);");
    writeVectors(
        folder, "0/M", cellCentres(folder),
        [](const Triple&) {
            return Triple{0, 0, 1};
        },
        "\".*\" { type zeroGradient; } zMax { type fixedValue; value uniform "
        "(0.1 0.2 -0.3); }");
    folder.run("blochFoam");
    EXPECT_LT(
        largestDifference(
            folder.finalM(),
            std::vector<Triple>(folder.finalM().size(), {0.1, 0.2, -0.3})),
        1e-10);
}

TEST_F(Column, NestedRepeatsPlayAsIfWrittenOut)
{
    const Piece pulse{1e-4, {}, 20};
    const Piece read{1e-3, {0, 0, 1e-3}, 0, 0, 0, 2};
    const Signal nested =
        signalOf("type blocks; G 1e-3; blocks { outer { repeat 2; blocks {\n"
                 "pulse { duration 1e-4; rf { shape block; flipAngle 20; } }\n"
                 "inner { repeat 3; blocks { read { duration 1e-3; gradient (0 "
                 "0 $G); adc { samples 2; } } } } } } }");
    EXPECT_EQ(
        nested, signalOf(asDictionary(
                    {pulse, read, read, read, pulse, read, read, read})));
}

TEST_F(Column, TablesGeometryAndColumnsOfTheSignal)
{
    // A triangular pulse, then a triangular gradient on a read axis along -z
    signalOf(
        "type blocks; geometry { centre (0 0 0.003); read (0 0 -2); phase (0 1 "
        "0); }\nblocks {\n"
        "a { duration 1e-3; rf { shape table; values ((0 0 90) (5e-4 1 90) "
        "(1e-3 0 90)); flipAngle 90; } }\n"
        "b { duration 2e-3; gradient table ((0 (0 0 0)) (1e-3 (2e-3 0 0)) "
        "(2e-3 (0 0 0))); }\n"
        "c { duration 1e-3; adc { samples 2; phase 30; } }\n"
        "d { duration 1e-3; rf { shape block; flipAngle 180; } }\n"
        "e { duration 1e-3; adc { samples 1; } } }",
        noRelaxation);
    const std::string file = "postProcessing/mri/signal.csv";
    EXPECT_EQ(
        folder.read(file).rfind(
            "time,readout,sample,coil,kx,ky,kz,real,imag\n0.00325,0,0,0,", 0),
        0U);

    const double k = gyromagnetic * 2e-6;
    std::complex<double> exact;
    for (const double x : {1.5e-3, 2.5e-3, 3.5e-3, 4.5e-3})
    {
        exact -= std::polar(1e-9, -k * x - pi / 6);
    }
    EXPECT_LT(relativeError({folder.signal()[1]}, {exact}), 1e-9);
    const auto rows = folder.table(file);
    EXPECT_NEAR(rows[1][4], k / (2 * pi), 1e-6);
    EXPECT_NEAR(rows[2][4], -k / (2 * pi), 1e-6);
    EXPECT_EQ(rows[2][1], 1);
}

TEST_F(Column, WritesAsControlDictSaysAndAlwaysAtTheEnd)
{
    folder.replace(
        "system/controlDict", "writeInterval 1000", "writeInterval 0.004");
    signalOf(asDictionary({{1e-3, {}, 30}, {0.0095}}));
    EXPECT_EQ(
        folder.timesWith("M"),
        (std::vector<std::string>{"0.004", "0.008", "0.0105"}));

    // A rerun leaves nothing of the last
    folder.replace("system/controlDict", "endTime 1000", "endTime 0.005");
    folder.run("blochFoam");
    EXPECT_EQ(
        folder.timesWith(""), (std::vector<std::string>{"0.004", "0.005"}));
}

TEST_F(Column, DryRunPrintsThePlanAndWritesNothing)
{
    writeMri(folder, asDictionary(shortScan()), {}, "type uniform; U (0 0 1);");
    const std::string before = folder.checksum();
    const Outcome outcome = folder.run("blochFoam -dry-run");
    for (const char* words :
         {"cells  ", "steps  ", "back end  ", "memory  ",
          "smears M by 1.64 mm"})
    {
        EXPECT_TRUE(outcome.says(words)) << words << outcome.log;
    }
    EXPECT_EQ(folder.checksum(), before);
}

TEST_F(Column, AskingForCudaWithNoDeviceIsAnError)
{
    writeMri(folder, asDictionary(shortScan()), {}, "type none;");
    EXPECT_TRUE(folder.run("CUDA_VISIBLE_DEVICES=-1 blochFoam")
                    .says("Not using CUDA: "));
    folder.replace(properties, "numerics {", "numerics { backend cuda;");
    const Outcome outcome = folder.attempt("CUDA_VISIBLE_DEVICES=-1 blochFoam");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(outcome.says("backend cuda cannot be used")) << outcome.log;
}

TEST_F(Column, TextMayBeSavedInAnyUsualWay)
{
    const Signal clean = signalOf("// 20\xB0\n" + asDictionary(shortScan()));
    folder.run("cp -r constant clean");
    for (const char* filter :
         {"sed 's/$/\\r/'", "sed '1s/^/\\xef\\xbb\\xbf/'",
          "iconv -f latin1 -t utf-16", "iconv -f latin1 -t utf-16be",
          "sed 's/ /\\t/g; s/$/  /' | head -c -1"})
    {
        folder.run(
            cat("for f in mriProperties sequenceDict; do cat clean/$f | ",
                filter, " > constant/$f; done; blochFoam"));
        EXPECT_EQ(folder.signal(), clean) << filter;
    }
}

TEST_F(Column, ValuesInTheWrongUnitGetAWarning)
{
    writeMri(
        folder, asDictionary({{1e-3, {20, 0, 0}}}), {1500, 0.2}, "type none;");
    const Outcome outcome = folder.run("blochFoam -dry-run");
    EXPECT_TRUE(outcome.says("T1 is 1500, and its unit is seconds"))
        << outcome.log;
    EXPECT_TRUE(outcome.says("gradient is 20, and its unit is T/m"))
        << outcome.log;
}

struct Mistake
{
    const char* file;
    const char* from;
    const char* to;
    const char* message;
};

const Mistake mistakes[] = {
    {properties, "T2 0.1;", "",
     "mriProperties: entry 'spins/T2' is missing; it must be a number"},
    {properties, "T2 0.1;", "T2 0;",
     "mriProperties, line 8: entry 'spins/T2' must be a number"},
    {properties, "T2 0.1;", "T2 nan;", "not 'nan'"},
    {properties, "T2 0.1;", "T2 0,1;", "entry 'spins/T2' must be"},
    {properties, "T2 0.1;", "t2 0.1;",
     "'spins/t2' is not known here. The nearest is 'T2'"},
    {properties, "spins {", "spins { zones { fat { T1 1; } }",
     "'spins/zones/fat' is no cell zone"},
    {properties, "numerics {", "numerics { scheme upwnid;",
     "The nearest is 'upwind'. Allowed: upwind, linearUpwind"},
    {properties, "numerics {", "numerics { maxCo 3;",
     "'numerics/maxCo' must be a number from"},
    {properties, "../flow", "../gone",
     "'flow/case' must be the folder of an OpenFOAM case"},
    {properties, "../flow", ".", "is this case itself"},
    {properties, "type steady;", "type steady; time 7;",
     "'flow/time' must be a time at which"},
    {properties, "type steady;", "type steady; phi flux;",
     "'flow/phi' names a field that the flow case does not hold"},
    {properties, "type steady;", "type transient;", "Give a period"},
    {properties, "type steady;", "type uniform; U (0 1);",
     "'flow/U' must be a velocity"},
    {sequenceDict, "flipAngle", "flipangle",
     "'blocks/b0/rf/flipangle' is not known here. The nearest is 'flipAngle'"},
    {sequenceDict, "b1 {", "b0 {", "two dictionaries named 'b0'"},
    {sequenceDict, "duration 0.001", "duration -1",
     "'blocks/b0/duration' must be"},
    {sequenceDict, "samples 4", "samples 4.5", "must be a whole number"},
    {sequenceDict, "b1 {",
     "x { repeat 90000; blocks { y { repeat 90000; duration 1; } } } b1 {",
     "blocks that are allowed"},
    {sequenceDict, "type blocks;", "type blocks; geometry { phase (1 1 0); }",
     "at right angles"},
    {"system/controlDict", "startTime 0;", "startTime 5;",
     "must be 0 or the time of a checkpoint"},
    {"../flow/0/U", "(0 0 0.5)", "(0 nan 0.5)", "flow/0/U"},
    {"../flow/0/U", "4\n(\n(0 0 0.5)", "3\n(", "must hold 4 finite values"},
    {"0/M0", "\n1\n", "\n-1\n", "0/M0: cell 0 holds -1"},
};

TEST(BadInput, StopsBeforeTheRunNamesTheCauseAndLosesNothing)
{
    const Scratch top;
    const Folder mri = top / "mri";
    makeMesh(top / "flow", {{1e-3, 1e-3, 4e-3}, {1, 1, 4}});
    const std::vector<Triple> centres = cellCentres(top / "flow");
    writeVectors(
        top / "flow", "0/U", centres,
        [](const Triple&) {
            return Triple{0, 0, 0.5};
        });
    writeMri(
        mri, asDictionary(shortScan()), {}, "type steady; case \"../flow\";");
    writeScalars(mri, "0/M0", centres, [](const Triple&) { return 1; });
    mri.run("blochFoam");
    const std::string before = top.checksum();

    for (const Mistake& mistake : mistakes)
    {
        const std::string intact = mri.read(mistake.file);
        mri.replace(mistake.file, mistake.from, mistake.to);
        const Outcome outcome = mri.attempt("blochFoam");
        mri.write(mistake.file, intact);
        EXPECT_EQ(outcome.status, 1) << mistake.to;
        EXPECT_PRED_FORMAT2(testing::IsSubstring, mistake.message, outcome.log);
        ASSERT_EQ(top.checksum(), before) << mistake.to;
    }
}

} // namespace
