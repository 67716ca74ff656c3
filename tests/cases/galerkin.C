// SPDX-License-Identifier: GPL-3.0-or-later

// Scheme dG and the coupled time schemes, on OpenFOAM's meshes.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const Tissue unrelaxing{1e20, 1e20};

std::string galerkin(int degree)
{
    return cat("scheme dG; degree ", degree, "; ");
}

class Galerkin : public testing::TestWithParam<std::tuple<Cells, int>>
{
protected:
    Cells cells() const { return std::get<0>(GetParam()); }

    int degree() const { return std::get<1>(GetParam()); }
};

INSTANTIATE_TEST_SUITE_P(
    CellsAndDegrees, Galerkin,
    testing::Combine(
        testing::Values(Cells::hexahedra, Cells::tetrahedra, Cells::polyhedra),
        testing::Values(1, 2)));

// Spins enter along x, and precess in an oblique gradient as they cross the
// box. The steady state has no error in time.
TEST_P(Galerkin, OrderInSpace)
{
    const Triple G{2e-3, -1.5e-3, 3e-3};
    const auto errorWith = [&](int n)
    {
        const Scratch folder;
        makeMesh(folder, {{2e-3, 2e-3, 2e-3}, {n, n, n}, cells()});
        const std::vector<Triple> centres = cellCentres(folder);
        writeVectors(
            folder, "0/M", centres,
            [](const Triple&) {
                return Triple{1, 0, 0};
            });
        writeMri(
            folder, asDictionary({{5e-3, G}}), unrelaxing,
            "type uniform; U (0 0 1);",
            galerkin(degree())
                + "frame laboratory; timeScheme RK32; relTol 0.01;");
        folder.run("blochFoam");

        const std::vector<Triple> M = folder.finalM();
        double squares = 0;
        for (std::size_t i = 0; i < M.size(); ++i)
        {
            const auto [x, y, z] = centres[i];
            const double phase =
                -gyromagnetic * (z + 1e-3)
                * (G[0] * x + G[1] * y + G[2] * (z - 1e-3) / 2);
            squares += std::norm(
                std::complex(M[i][0], M[i][1]) - std::polar(1.0, phase));
        }
        return std::sqrt(squares / static_cast<double>(M.size()));
    };
    const double order = std::log2(errorWith(3) / errorWith(6));
    std::cout << "order " << order << '\n';
    EXPECT_GE(order, degree() + 0.5);
}

TEST_P(Galerkin, NoiseThatCirclesAtTheCourantLimitDiesDown)
{
    EXPECT_LT(
        noiseLeftInVortex(
            {{6e-3, 6e-3, 3e-4}, {4, 4, 2}, cells()}, 0.15,
            galerkin(degree()) + "maxCo 1;"),
        1);
}

TEST(GalerkinCases, UniformMStaysUniformInAStoredCfdFlow)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    makePulsingChannel(
        flow,
        "endTime 0.01; deltaT 5e-4; writeControl timeStep; writeInterval 10;");
    flow.run("icoFoam");
    for (const int degree : {1, 2})
    {
        writeMri(
            mri, asDictionary({{0.01}}), unrelaxing,
            "type transient; case \"../flow\";", galerkin(degree));
        mri.run("blochFoam");
        const std::vector<Triple> M = mri.finalM();
        ASSERT_FALSE(M.empty());
        EXPECT_LT(
            largestDifference(M, std::vector<Triple>(M.size(), {0, 0, 1})),
            1e-11);
    }
}

TEST(GalerkinCases, TwoDimensionsAndOneCellWide)
{
    const Tissue blood{1.5, 0.2};
    const Scan scan = excite(20) + bipolar(0.9) + Scan{lobe({}, 1e-4, 2)};
    const Channel column{
        {2e-3, 1e-3, 0.02},
        [](double) {
            return Triple{0, 0, 0.6};
        },
        blood,
        384};
    const Signal exact = column.signal(scan, 2e-3, 1e-5);
    for (const int degree : {1, 2})
    {
        const Scratch folder;
        makeMesh(
            folder,
            {{2e-3, 1e-3, 0.02},
             {degree == 1 ? 3 : 1, 1, 24},
             Cells::hexahedra,
             "3",
             {degree == 1 ? "symmetryPlane" : "empty", "empty", "patch"}});
        writeMri(
            folder, asDictionary(scan), blood, "type uniform; U (0 0 0.6);",
            galerkin(degree));
        folder.run("blochFoam");
        EXPECT_LT(relativeError(folder.signal(), exact), 1e-3) << degree;
    }
}

TEST(GalerkinCases, NeitherRanksNorARestartChangeTheResult)
{
    for (const auto& [cells, numerics] :
         {std::pair{Cells::tetrahedra, galerkin(1) + "maxStates 3;"},
          {Cells::hexahedra,
           galerkin(2) + "frame laboratory; timeScheme RK54; absTol 1e-3;"}})
    {
        const Scratch top;
        const Folder flow = top / "flow";
        const Folder mri = top / "mri";
        makeMesh(flow, {{3e-3, 3e-3, 8e-3}, {3, 2, 6}, cells});
        writeVectors(
            flow, "0/U", cellCentres(flow),
            [](const Triple& r) {
                return Triple{-9 * r[1], 9 * r[0], 0.1 - 9e3 * r[0] * r[0]};
            });
        const Scan scan = shortScan(2);
        writeMri(
            mri, asDictionary(scan), {1.5, 0.2},
            "type steady; case \"../flow\";", numerics);
        mri.replace(
            "system/controlDict", "writeInterval 1000", "writeInterval 7e-4");
        mri.run("blochFoam");
        const Signal signal = mri.signal();
        const std::vector<Triple> M = mri.finalM();
        const char* const steps = "postProcessing/mri/steps.csv";
        const std::size_t nSteps = mri.has(steps) ? mri.table(steps).size() : 0;
        EXPECT_EQ(nSteps > 0, cells == Cells::hexahedra);

        decompose(flow, 2, 0);
        mri.replace("system/controlDict", "endTime 1000", "endTime 2.1e-3");
        mri.run(onRanks(2) + "blochFoam -parallel; rm -r processor?/0.0021");
        mri.replace("system/controlDict", "endTime 2.1e-3", "endTime 1000");
        mri.replace(
            "system/controlDict", "startFrom startTime",
            "startFrom latestTime");
        EXPECT_TRUE(mri.run(
                           onRanks(2)
                           + "blochFoam -parallel; reconstructPar -latestTime")
                        .says("Resuming from time 0.0014"));
        EXPECT_LT(relativeError(mri.signal(), signal), 1e-9) << numerics;
        EXPECT_LT(largestDifference(mri.finalM(), M), 1e-9) << numerics;
        if (nSteps > 0)
        {
            double total = 0;
            for (const std::vector<double>& row : mri.table(steps))
            {
                total += row[2];
            }
            EXPECT_EQ(mri.table(steps).size(), nSteps);
            EXPECT_NEAR(total, durationOf(scan), 1e-12);
        }

        mri.replace(
            "constant/mriProperties", nSteps ? "degree 2" : "degree 1",
            nSteps ? "degree 1" : "degree 2");
        EXPECT_TRUE(mri.attempt(onRanks(2) + "blochFoam -parallel")
                        .says("scheme has changed"));
    }
}

TEST(GalerkinCases, SenselessCombinationsAreRefusedWithThoseThatWork)
{
    const Scratch folder;
    makeMesh(folder, {{1e-3, 1e-3, 1e-3}, {1, 1, 1}});
    for (const auto& [numerics, words] :
         {std::pair{"degree 2;", "or use scheme dG"},
          {"scheme linearUpwind; penalty 0;", "or use scheme dG"},
          {"scheme dG; degree 0;", "for degree 0 use scheme upwind"},
          {"scheme dG; degree 3;", "from 1 to 2"},
          {"timeScheme RK2; relTol 1e-3;", "timeScheme RK32 or RK54"},
          {"scheme dG; maxHalvings 2;", "upwind or linearUpwind with"},
          {"timeScheme RK45;", "Strang, Lie, RK2, RK32, RK54"}})
    {
        writeMri(folder, asDictionary({{1e-3}}), {}, "type none;", numerics);
        const Outcome outcome = folder.attempt("blochFoam");
        EXPECT_TRUE(outcome.status == 1 && outcome.says(words)) << outcome.log;
    }
}

} // namespace
