// SPDX-License-Identifier: GPL-3.0-or-later

// Flow through cyclicAMI patches whose faces do not match.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.5, 0.2};

std::string
joinedTo(const char* patch, const char* more = "transform noOrdering;")
{
    return cat("type cyclicAMI; neighbourPatch ", patch, "; ", more);
}

//- A duct whose halves meet in the slice, with a flow that varies across it
class Interface : public testing::TestWithParam<const char*>
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    static Triple velocity(double x) { return {0, 0, 0.3 + 25 * x}; }
};

TEST_P(Interface, SpinsCrossIt)
{
    makeBricks(
        flow, {{{-2, -0.5, -8},
                {2, 0.5, 0},
                {8, 2, 20},
                {"type patch;", joinedTo("low1")}},
               {{-2, -0.5, 0},
                {2, 0.5, 8},
                {11, 3, 20},
                {joinedTo("high0"), "type patch;"}}});
    writeVectors(
        flow, "1/U", cellCentres(flow),
        [](const Triple& r) { return velocity(r[0]); },
        cat(openBoundary,
            " high0 { type cyclicAMI; } low1 { type cyclicAMI; }"));
    writeMri(
        mri, asDictionary(shortScan()), blood, "type steady; case \"../flow\";",
        GetParam());

    // The patches get values as the case is decomposed
    decompose(flow, 2);
    flow.run("reconstructPar");
    mri.run("blochFoam");
    const Signal serial = mri.signal();
    EXPECT_LT(
        relativeError(
            serial, Channel{{4e-3, 1e-3, 0.016}, velocity, blood}.signal(
                        shortScan(), 1e-4, 2e-5)),
        0.02);

    for (const int axis : {0, 2})
    {
        decompose(flow, 2, axis);
        mri.run(onRanks(2) + "blochFoam -parallel");
        EXPECT_LT(relativeError(mri.signal(), serial), 1e-8) << axis;
    }
}

INSTANTIATE_TEST_SUITE_P(
    Methods, Interface,
    testing::Values(
        "scheme linearUpwind;", "scheme linearUpwind; echo cells;",
        "scheme dG; maxStates 5;"));

TEST(Interfaces, APeriodicOneBringsSpinsRound)
{
    // What is tipped at the start leaves by one end, and so must come in by the
    // other
    const Scratch folder;
    makeBricks(
        folder,
        {{{-1, -1, -4},
          {1, 1, 0},
          {2, 3, 10},
          {joinedTo(
               "high1",
               "transform translational; separationVector (0 0 0.008);"),
           joinedTo("low1")}},
         {{-1, -1, 0},
          {1, 1, 4},
          {3, 4, 10},
          {joinedTo("high0"),
           joinedTo(
               "low0",
               "transform translational; separationVector (0 0 -0.008);")}}});
    const Scan scan{{1e-5, {}, 90}, {0.03}, {1e-5, {}, 0, 0, 0, 1}};
    writeMri(
        folder, asDictionary(scan), {1e9, 1e9}, "type uniform; U (0 0 0.4);");
    folder.run("blochFoam");
    EXPECT_NEAR(folder.signal().at(0).imag() / 32e-9, 1, 2e-3);
}

TEST(Interfaces, PatchesThatMissEachOtherAreRefused)
{
    const Scratch folder;
    makeBricks(
        folder,
        {{{0, 0, -4}, {2, 2, 0}, {2, 2, 4}, {"type patch;", joinedTo("low1")}},
         {{1, 0, 0},
          {3, 2, 4},
          {3, 3, 4},
          {joinedTo("high0"), "type patch;"}}});
    writeMri(folder, asDictionary(shortScan(1)), blood, "type none;");
    EXPECT_TRUE(
        folder.attempt("blochFoam").says("high0 and low1 cover only 50 %"));
}

} // namespace
