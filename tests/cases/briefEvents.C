// SPDX-License-Identifier: GPL-3.0-or-later

// No change of a flow may fall between the solver's looks at it.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- The phase between two opposite lobes tells how far the spins have gone
class Jolt : public testing::TestWithParam<const char*>
{
protected:
    Scratch top;
    Folder mri = top / "mri";

    void SetUp() override
    {
        makeMesh(top / "flow", {{2e-3, 2e-3, 0.04}, {1, 1, 80}});
    }

    //- [m]
    double distanceIn(const std::string& flow)
    {
        const Scan scan{
            {1e-5, {}, 90},
            lobe({0, 0, 400}, 1e-3),
            {0.008},
            lobe({0, 0, -400}, 1e-3),
            {1e-5, {}, 0, 0, 0, 1}};
        writeMri(
            mri, asDictionary(scan), {1e9, 1e9}, "case \"../flow\"; " + flow,
            GetParam());
        mri.run("blochFoam");
        return std::arg(mri.signal().at(0) / std::complex<double>(0, 1))
               / (2 * pi * 400);
    }
};

TEST_P(Jolt, OfAnyFunctionOfTimeMovesTheSpins)
{
    const std::string spike =
        "table ((0 0) (0.00431 0) (0.00434 1) (0.00437 0) (1 0))";
    mri.write(
        "constant/jolt.csv",
        "0,0,0,0\n0.00431,0,0,0\n0.00434,0,0,5\n0.00437,0,0,0\n");
    mri.write(
        "constant/half.csv",
        "0,0,0,0\n0.00431,0,0,0\n0.00434,0,0,2.5\n0.00437,0,0,0\n");
    for (const std::string& velocity :
         {cat("U table ((0 (0 0 0)) (0.00431 (0 0 0)) (0.00434 (0 0 5)) "
              "(0.00437 (0 0 0)));"),
          cat("U csvFile; file \"jolt.csv\";"),
          cat("U { type scale; scale ", spike, "; value (0 0 5); }"),
          cat("period 0.0044; U table ((0 (0 0 0)) (0.00431 (0 0 0)) (0.00434 "
              "(0 0 2.5)) (0.00437 (0 0 0)));"),
          cat("U csvFile; file \"half.csv\"; outOfBounds repeat;"),
          cat("U { type square; t0 -0.01569; frequency 50; markSpace ",
              3e-5 / (0.02 - 3e-5),
              "; amplitude 1; scale (0 0 2.5); level (0 0 2.5); }")})
    {
        EXPECT_NEAR(distanceIn("type uniform; " + velocity), 1.5e-4, 2e-6)
            << velocity;
    }
}

TEST_P(Jolt, InSnapshotsMovesTheSpins)
{
    const std::vector<Triple> centres = cellCentres(top / "flow");
    for (const std::string time : {"0", "0.00431", "0.00434", "0.00437", "1"})
    {
        writeVectors(
            top / "flow", time + "/U", centres,
            [&](const Triple&) {
                return Triple{0, 0, time == "0.00434" ? 5.0 : 0};
            });
    }
    EXPECT_NEAR(distanceIn("type transient;"), 1.5e-4, 5e-6);
}

INSTANTIATE_TEST_SUITE_P(
    Echoes, Jolt, testing::Values("echo points;", "echo cells;"));

} // namespace
