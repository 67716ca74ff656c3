// SPDX-License-Identifier: GPL-3.0-or-later

// blochImport makes a mesh of any usual cells, and finds its boundaries.

#include "ImportTest.H"
#include "imageReaders.H"

#include <numeric>

using namespace oracle;
using namespace support;

namespace
{

TEST_F(Import, LinearCellsOfEveryShapeGetTheirMeans)
{
    std::vector<CellShape> pyramids;
    for (int n = 0; n < 6; ++n)
    {
        CellShape& pyramid = pyramids.emplace_back(CellShape{14, {}});
        for (const auto& [a, b] : {std::pair{0, 0}, {2, 0}, {2, 2}, {0, 2}})
        {
            std::array corner{n % 2 * 2, a, b};
            std::rotate(corner.begin(), corner.begin() + n / 2, corner.end());
            pyramid.points.push_back(corner);
        }
        pyramid.points.push_back({1, 1, 1});
    }
    const std::vector<CellShape> wedges{
        {13,
         {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}}},
        {13,
         {{0, 0, 0}, {0, 2, 0}, {2, 2, 0}, {0, 0, 2}, {0, 2, 2}, {2, 2, 2}}}};
    for (const std::vector<CellShape>& brick :
         {tetrahedra(), pyramids, wedges, {hexahedron}})
    {
        const ResultFile file(brick);
        top.write("a.vtu", file.vtu(file.onPoints("Velocity", sheared)));
        const Outcome outcome = import("a.vtu -scale 1e-3");
        expectVelocity("1", shearedInSi);
        EXPECT_TRUE(
            outcome.says("16 mm2, 1.6 ml/s in")
            && outcome.says("192 mm2, a wall with slip"))
            << outcome.log;
    }
}

TEST_F(Import, QuadraticCellsKeepTheFlowOfAParabola)
{
    std::vector<CellShape> curved;
    for (const CellShape& cell : tetrahedra())
    {
        curved.push_back(cell.quadratic(
            24, {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}));
    }
    const CellShape twenty = hexahedron.quadratic(
        25, {{0, 1},
             {1, 2},
             {2, 3},
             {3, 0},
             {4, 5},
             {5, 6},
             {6, 7},
             {7, 4},
             {0, 4},
             {1, 5},
             {2, 6},
             {3, 7}});
    for (const std::vector<CellShape>& brick : {curved, {twenty}})
    {
        const ResultFile file(brick, 2, 3);
        top.write(
            "a.vtu", file.vtu(file.onPoints(
                         "u",
                         [](const Triple& r) {
                             return Triple{0, 0, 150 * (1 - r[0] * r[0] / 4)};
                         })));
        EXPECT_TRUE(import("a.vtu -scale 1e-3")
                        .says("Balance: 1.6 ml/s in and 1.6 out"));
        const std::vector<Triple> cells = flow().vectors("1/U");
        EXPECT_NEAR(
            std::accumulate(
                cells.begin(), cells.end(), 0.0,
                [](double sum, const Triple& u) { return sum + u[2]; }),
            0.1 * static_cast<double>(cells.size()), 1e-5);
    }
}

TEST_F(Import, PolyhedraKeepTheirCellsValues)
{
    const Folder source = top / "source";
    makeMesh(source, {{0.004, 0.004, 0.012}, {3, 3, 6}, Cells::polyhedra});
    writeVectors(source, "1/U", cellCentres(source), shearedInSi);
    source.run("foamToVTK -time 1; foamToEnsight -time 1");
    for (const char* file :
         {"source/VTK/*.vtm", "source/EnSight/source.case",
          "source/VTK/*.vtm -onPoints"})
    {
        top.run(
            cat("blochImport -force ", file,
                " flow; cd flow; foamDictionary system/controlDict -entry "
                "writeFormat -set ascii; foamFormatConvert"));
        expectVelocity(
            "1", shearedInSi,
            std::string(file).find("-onPoints") == std::string::npos ? 1e-6
                                                                     : 0.008);
    }
}

TEST_F(Import, ASheetBecomesOneLayerThatCanBeScanned)
{
    const ResultFile sheet(
        {{5, {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}}},
         {5, {{0, 0, 0}, {0, 2, 0}, {2, 2, 0}}}},
        16, 0);
    top.write(
        "a.vtu", sheet.vtu(sheet.onPoints(
                     "u",
                     [](const Triple& r) {
                         return Triple{0.3 * (1 - r[1] * r[1] / 4), 0, 0};
                     },
                     2)));
    const Outcome outcome = import("a.vtu -scale 4e-3 -velocityScale 1");
    EXPECT_TRUE(outcome.says("is 2D") && outcome.says("frontAndBack"))
        << outcome.log;
    top.run("blochSetup flow mri; blochFoam -case mri; blochRecon -case mri");
    const Volume map =
        readNifti(top, "mri/postProcessing/mri/images/velocity.nii");
    EXPECT_NEAR(map.at(map.size[0] / 2, map.size[1] / 2), 0.3, 0.03);
}

TEST_F(Import, ADisplacementMovesTheMeshAndASolidIsLeftOut)
{
    // The outer bricks of eight are the wall, and all swings along x
    const ResultFile file({hexahedron}, 8, 6);
    std::string domains;
    for (const std::vector<int>& cell : file.cells)
    {
        const Triple& first = file.points[cell[0]];
        domains +=
            std::max(std::abs(first[0] + 0.25), std::abs(first[1] + 0.25)) > 1.5
                ? "2 "
                : "1 ";
    }
    for (int step = 0; step < 8; ++step)
    {
        const double angle = pi * step / 4;
        top.write(
            cat("result_", step, ".vtu"),
            file.vtu(
                file.onPoints(
                    "Velocity",
                    [&](const Triple& r)
                    {
                        return Triple{
                            pi / 2 * std::cos(angle), 0,
                            20 * std::max(1 - r[0] * r[0] / 2.25, 0.0)
                                * std::max(1 - r[1] * r[1] / 2.25, 0.0)};
                    })
                    + file.onPoints(
                        "Displacement",
                        [&](const Triple&) {
                            return Triple{0.1 * std::sin(angle), 0, 0};
                        }),
                ResultFile::array("Domain_ID", domains)));
    }
    const Outcome outcome = import("result_0.vtu -scale 0.004 -timeScale 0.05");
    EXPECT_TRUE(
        outcome.says("domain 2, of 168 cells, is taken for a solid")
        && outcome.says("216 cells; it moves"))
        << outcome.log;
    EXPECT_TRUE(flow()
                    .run("checkMesh -time 0.1")
                    .says("(-0.0056 -0.006 0) (0.0064 0.006 0.048)"));
    top.run("blochSetup flow mri -period 0.4 -cardiacPhases 3");
    top.run("sed -i 's/paths;/upwind; maxStates 3; pointsPerVoxel 16;/' "
            "mri/constant/mriProperties");
    const Outcome scan = top.run("blochFoam -case mri; blochRecon -case mri");
    const double imported = figureAfter(outcome, "Balance: ");
    EXPECT_NEAR(figureAfter(scan, "flowRate  ") / imported, 1, 0.1) << scan.log;
}

TEST_F(Import, PointsThatHaveMovedAreNotDisplacedAgain)
{
    for (const int step : {0, 1})
    {
        ResultFile file = duct;
        for (Triple& point : file.points)
        {
            point[0] *= 1 + 0.25 * step;
        }
        top.write(
            cat("a", step, ".vtu"),
            file.vtu(
                file.onPoints("u", sheared)
                + file.onPoints(
                    "Displacement",
                    [step](const Triple& r) {
                        return Triple{0.2 * step * r[0], 0, 0};
                    })));
    }
    EXPECT_TRUE(import("a0.vtu -latest -scale 1e-3").says("20 mm2, 2 ml/s in"));
    EXPECT_TRUE(import("a1.vtu -alone -noDisplacement -scale 1e-3")
                    .says("20 mm2, 2 ml/s in"));
}

TEST_F(Import, AWallWithNoThicknessIsKeptIfTheUserSaysSo)
{
    // The bricks at positive x get points of their own
    ResultFile file({hexahedron}, 2, 3);
    const int nShared = static_cast<int>(file.points.size());
    const std::vector<Triple> twins = file.points;
    file.points.insert(file.points.end(), twins.begin(), twins.end());
    for (std::size_t cell = 1; cell < file.cells.size(); cell += 2)
    {
        for (int& point : file.cells[cell])
        {
            point += nShared;
        }
    }
    top.write("a.vtu", file.vtu(file.onPoints("u", sheared)));
    const Outcome joined = import("a.vtu -scale 1e-3");
    EXPECT_TRUE(joined.says("give -separatePoints") && joined.says("192 mm2"))
        << joined.log;
    EXPECT_TRUE(top.run("blochImport a.vtu apart -scale 1e-3 -separatePoints")
                    .says("288 mm2"));
}

TEST_F(Import, AnOpeningWithSwirlIsFoundFromItsCells)
{
    const ResultFile file({hexahedron}, 8, 3);
    std::string values;
    for (const std::vector<int>& cell : file.cells)
    {
        const double x = file.points[cell[0]][0] + 0.25;
        const double y = file.points[cell[0]][1] + 0.25;
        values += cat(-180 * y, ' ', 180 * x, " 100 ");
    }
    top.write("a.vtu", file.vtu("", ResultFile::array("U", values, 3)));
    EXPECT_TRUE(
        import("a.vtu -scale 1e-3").says("Balance: 1.6 ml/s in and 1.6 out"));
}

TEST_F(Import, NumberedFacesBecomePatches)
{
    ResultFile file({hexahedron}, 2, 1);
    std::string ids = "0 0 0 0 ";
    for (int n = 0; n < 8; ++n)
    {
        const auto first = file.cells[n % 4].begin() + n / 4 * 4;
        file.cells.push_back({first, first + 4});
        file.types.push_back(9);
        ids += n < 4 ? "7 " : "9 ";
    }
    top.write(
        "a.vtu", file.vtu(
                     file.onPoints("u", profile),
                     ResultFile::array("ModelFaceID", ids)));
    const Outcome outcome = import("a.vtu -scale 1e-3");
    EXPECT_TRUE(
        outcome.says("face7                16 mm2, 0.4 ml/s in")
        && outcome.says("face9 ") && outcome.says("192 mm2, a wall\n"))
        << outcome.log;
}

} // namespace
