// SPDX-License-Identifier: GPL-3.0-or-later
// Thin cells take shorter steps than the rest.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

constexpr double length = 0.01;

//- A ring whose cells shrink smoothly to a thirtieth in its middle. Mz goes
//  once round it, and so should end as it began.
struct Ring : Scratch
{
    std::vector<Triple> initial;
    double nSteps = 0;

    Ring(int nCells, const std::function<double(double)>& profile)
    {
        makeMesh(
            *this,
            {{length, 1e-3, 1e-3},
             {nCells, 1, 1},
             Cells::hexahedra,
             "((0.45 0.35 1) (0.05 0.15 0.033) (0.05 0.15 30) (0.45 0.35 1))",
             {"cyclic", "patch", "patch"}});
        const std::vector<Triple> centres = cellCentres(*this);
        const auto M = [&](const Triple& r) {
            return Triple{0, 0, profile(r[0] / length)};
        };
        writeVectors(*this, "0/M", centres, M);
        std::transform(
            centres.begin(), centres.end(), std::back_inserter(initial), M);
    }

    std::vector<Triple> goRound(const std::string& numerics)
    {
        writeMri(
            *this, asDictionary({{length}}), {1e20, 1e20},
            "type uniform; U (1 0 0);", numerics);
        const std::string log = run("blochFoam").log;
        nSteps = std::stod(log.substr(log.find("    steps ") + 10));
        return finalM();
    }
};

double wave(double x)
{
    return std::sin(2 * pi * x + 1);
}

TEST(LocalSteps, SaveStepsAndKeepSecondOrder)
{
    Ring coarse(80, wave);
    Ring fine(160, wave);
    const auto errorOf = [](Ring& ring, const std::string& numerics)
    {
        return largestDifference(
            ring.goRound("scheme linearUpwind;" + numerics), ring.initial);
    };

    const double globalError = errorOf(fine, "maxHalvings 0;");
    const double globalSteps = fine.nSteps;
    const double error = errorOf(fine, "");
    EXPECT_LT(fine.nSteps, globalSteps / 4);
    EXPECT_LT(error, 2 * globalError);
    EXPECT_GT(std::log2(errorOf(coarse, "") / error), 1.8);
}

TEST(LocalSteps, UpwindMakesNoNewExtremes)
{
    Ring ring(80, [](double x) { return x > -0.4 && x < 0 ? 1 : 0.25; });
    for (const char* end : {"0.0002", "0.001", "0.01"})
    {
        writeSystem(ring);
        ring.replace(
            "system/controlDict", "endTime 1000", cat("endTime ", end));
        double highest = 0;
        for (const Triple& M : ring.goRound("maxCo 1;"))
        {
            EXPECT_GE(M[2], 0.25 - 1e-12);
            highest = std::max(highest, M[2]);
        }
        EXPECT_LE(highest, 1 + 1e-12);
        EXPECT_GT(highest, 0.8);
    }
}

TEST(LocalSteps, ABorderOfRanksAmongThinCellsChangesNothing)
{
    Ring ring(80, wave);
    for (const char* scheme : {"scheme upwind;", "scheme linearUpwind;"})
    {
        const std::vector<Triple> serial = ring.goRound(scheme);
        ring.run("rm -rf 0.01 processor?");
        decompose(ring, 2, 0);
        ring.run(
            onRanks(2) + "blochFoam -parallel; reconstructPar -latestTime");
        EXPECT_LT(largestDifference(ring.finalM(), serial), 1e-11) << scheme;
    }
}

} // namespace
