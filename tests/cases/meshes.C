// SPDX-License-Identifier: GPL-3.0-or-later

// Transport on every kind of cell and patch.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.5, 0.2};
const Scan encoded = excite(20) + bipolar(0.9) + Scan{lobe({}, 1e-4, 2)};

//- Of plug flow at 0.6 m/s along z, against a column of this cross-section
double plugError(const Folder& folder, double area)
{
    writeMri(
        folder, asDictionary(encoded), blood, "type uniform; U (0 0 0.6);",
        "scheme linearUpwind;");
    folder.run("blochFoam");
    const Channel column{
        {1e-3, area / 1e-3, 0.02},
        [](double) {
            return Triple{0, 0, 0.6};
        },
        blood};
    return relativeError(folder.signal(), column.signal(encoded, 1e-3, 1e-5));
}

class WithCells : public testing::TestWithParam<Cells>
{
};

INSTANTIATE_TEST_SUITE_P(
    Meshes, WithCells,
    testing::Values(
        Cells::hexahedra, Cells::tetrahedra, Cells::prisms, Cells::polyhedra));

TEST_P(WithCells, VelocityEncoding)
{
    const Scratch folder;
    makeMesh(folder, {{2e-3, 2e-3, 0.02}, {3, 3, 30}, GetParam()});
    EXPECT_LT(plugError(folder, 4e-6), 5e-3);
}

TEST_P(WithCells, LinearUpwindIsOfSecondOrder)
{
    const auto bump = [](const Triple& r)
    {
        return Triple{
            0, 0,
            1 - std::exp(-(r[0] * r[0] + r[1] * r[1] + r[2] * r[2]) / 3e-6)};
    };
    const auto errorWith = [&](int n)
    {
        const Scratch folder;
        makeMesh(folder, {{0.012, 0.012, 0.012}, {n, n, n}, GetParam()});
        const std::vector<Triple> centres = cellCentres(folder);
        writeVectors(
            folder, "0/M", centres,
            [&](const Triple& r) {
                return bump({r[0] + 6e-4, r[1] - 3e-4, r[2] + 1e-3});
            });
        writeMri(
            folder, asDictionary({{0.01}}), {1e20, 1e20},
            "type uniform; U (0.12 -0.06 0.2);", "scheme linearUpwind;");
        folder.run("blochFoam");
        const std::vector<Triple> M = folder.finalM();
        double squares = 0;
        for (std::size_t i = 0; i < M.size(); ++i)
        {
            const Triple& r = centres[i];
            squares += std::pow(
                M[i][2] - bump({r[0] - 6e-4, r[1] + 3e-4, r[2] - 1e-3})[2], 2);
        }
        return std::sqrt(squares / static_cast<double>(M.size()));
    };
    // The polyhedra's faces stay warped at random however fine they are, so one
    // flux and centre do not integrate a linear field over them exactly
    EXPECT_GT(
        std::log2(errorWith(11) / errorWith(22)),
        GetParam() == Cells::polyhedra ? 1.4 : 1.8);
}

TEST_P(WithCells, LinearUpwindDampsNoiseThatCirclesForLong)
{
    EXPECT_LT(
        noiseLeftInVortex(
            {{6e-3, 6e-3, 3e-3}, {8, 8, 4}, GetParam()}, 1,
            "scheme linearUpwind; maxCo 1;"),
        1);
}

TEST(Meshes, EmptyAndSymmetryPatches)
{
    const Scratch folder;
    makeMesh(
        folder, {{2e-3, 1e-3, 0.02},
                 {3, 1, 40},
                 Cells::hexahedra,
                 "3",
                 {"symmetryPlane", "empty", "wall"}});
    EXPECT_LT(plugError(folder, 2e-6), 5e-3);
}

TEST(Meshes, Wedge)
{
    const Scratch folder;
    makeWedge(folder, 6, 40);
    EXPECT_LT(plugError(folder, 1e-6), 5e-3);

    writeMri(folder, asDictionary(shortScan(1)), blood, "type none;");
    EXPECT_TRUE(
        folder.run("blochFoam -dry-run").says("signal is that of the wedge"));
}

TEST(Meshes, CyclicKeepsMContinuousOnAnyNumberOfRanks)
{
    // Spins get a carrier that does not fit the length, and cross the cyclic
    const Scratch folder;
    makeMesh(
        folder, {{1e-3, 1e-3, 0.02},
                 {1, 1, 200},
                 Cells::hexahedra,
                 "1",
                 {"wall", "wall", "cyclic"}});
    const std::vector<Triple> centres = cellCentres(folder);
    const auto profile = [](double z) { return std::exp(-z * z / 9e-6); };
    writeVectors(
        folder, "0/M", centres,
        [&](const Triple& r) {
            return Triple{profile(r[2]), 0, 0};
        });
    writeMri(
        folder, asDictionary({lobe({0, 0, 1165}, 1e-8), {0.01}}), {1e20, 1e20},
        "type uniform; U (0 0 1);", "scheme linearUpwind;");
    folder.run("blochFoam");

    std::vector<Triple> exact;
    for (const Triple& r : centres)
    {
        const double z = r[2] > 0 ? r[2] - 0.01 : r[2] + 0.01;
        exact.push_back(
            {profile(z) * std::cos(2 * pi * 1165 * z),
             -profile(z) * std::sin(2 * pi * 1165 * z), 0});
    }
    const std::vector<Triple> serial = folder.finalM();
    EXPECT_LT(largestDifference(serial, exact), 3e-3);

    decompose(folder, 3);
    folder.run(onRanks(3) + "blochFoam -parallel; reconstructPar");
    EXPECT_LT(largestDifference(folder.finalM(), serial), 1e-11);
}

} // namespace
