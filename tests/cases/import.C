// SPDX-License-Identifier: GPL-3.0-or-later

// blochImport reads the cells, times and fields of other solvers.

#include "ResultFile.H"
#include "imageReaders.H"

#include <gtest/gtest.h>
#include <hdf5.h>

#include <numeric>

using namespace oracle;
using namespace support;

namespace
{

const CellShape hexahedron{
    12,
    {{0, 0, 0},
     {2, 0, 0},
     {2, 2, 0},
     {0, 2, 0},
     {0, 0, 2},
     {2, 0, 2},
     {2, 2, 2},
     {0, 2, 2}}};

//- It is zero on the duct's walls
Triple profile(const Triple& r)
{
    return {0, 0, 100 * (1 - r[0] * r[0] / 4) * (1 - r[1] * r[1] / 4)};
}

VectorFunction profileTimes(double factor)
{
    return [factor](const Triple& r) {
        return Triple{0, 0, factor * profile(r)[2]};
    };
}

class Import : public testing::Test
{
protected:
    Scratch top;
    const ResultFile duct{tetrahedra()};

    Folder flow() const { return top / "flow"; }

    Outcome import(const std::string& fileAndOptions) const
    {
        Outcome outcome =
            top.run("blochImport -force " + fileAndOptions + " flow");
        EXPECT_TRUE(flow()
                        .run("checkMesh -constant -noZero; foamDictionary "
                             "system/controlDict -entry writeFormat -set "
                             "ascii; foamFormatConvert")
                        .says("Mesh OK"));
        return outcome;
    }

    //- Of a linear field, whose mean over a cell is its value at the centre
    void expectVelocity(
        const std::string& time, const VectorFunction& exact,
        double tolerance = 1e-6) const
    {
        std::vector<Triple> centres = cellCentres(flow());
        std::transform(centres.begin(), centres.end(), centres.begin(), exact);
        EXPECT_LT(
            largestDifference(flow().vectors(time + "/U"), centres), tolerance);
    }

    void expectRefusal(
        const std::string& fileAndOptions, const std::string& words) const
    {
        const std::string before = top.checksum();
        const Outcome outcome = top.attempt("blochImport " + fileAndOptions);
        EXPECT_TRUE(outcome.status == 1 && outcome.says(words))
            << words << outcome.log;
        EXPECT_EQ(top.checksum(), before) << words;
    }

    //- In mm/s at a place in mm, and in SI units
    static Triple sheared(const Triple& r)
    {
        return {0, 0, 100 + 10 * r[0] + 5 * r[1]};
    }

    static Triple shearedInSi(const Triple& r)
    {
        return {0, 0, 0.1 + 10 * r[0] + 5 * r[1]};
    }
};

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

TEST_F(Import, EachKindOfSeriesGivesItsTimesInOrder)
{
    std::string arrays;
    std::string list;
    std::string grids;
    for (const int step : {1000, 950, 900})
    {
        const auto field = [step](const Triple& r) {
            return Triple{0, 0, sheared(r)[2] * step / 950};
        };
        top.write(
            cat("result_", step, ".vtu"), duct.vtu(
                                              duct.onPoints("Velocity", field)
                                              + duct.onPoints("WSS", profile)));
        arrays += duct.onPoints(
            cat("velocity_", step < 1000 ? "00" : "0", step), field);
        list +=
            cat("<DataSet timestep='", step / 2000.0, "' file='result_", step,
                ".vtu'/>");
        grids +=
            cat("<Grid><Time Value='", step / 2,
                "'/><Attribute Name='u' Center='Node'><DataItem Dimensions='",
                duct.points.size(), " 3'>", duct.valuesOf(field),
                "</DataItem></Attribute></Grid>");
    }
    top.write("all.vtu", duct.vtu(arrays));
    top.write(
        "list.pvd", "\xEF\xBB\xBF<VTKFile><Collection>\r\n" + list
                        + "</Collection></VTKFile>");
    top.write(
        "a.xdmf",
        cat("<Xdmf><Domain><Grid><Topology "
            "TopologyType='tetrahedron'><DataItem Dimensions='",
            duct.cells.size(), " 4'>", duct.connectivity(),
            "</DataItem></Topology><Geometry GeometryType='XYZ'><DataItem "
            "Dimensions='",
            duct.points.size(), " 3'>",
            duct.valuesOf([](const Triple& r) { return r; }),
            "</DataItem></Geometry></Grid><Grid GridType='Collection'>", grids,
            "</Grid></Domain></Xdmf>"));
    for (const char* file :
         {"result_950.vtu -timeScale 5e-4", "all.vtu -timeScale 5e-4",
          "list.pvd", "a.xdmf -timeScale 1e-3"})
    {
        EXPECT_TRUE(import(file).says("so it is taken to be in millimetres"));
        EXPECT_EQ(
            flow().timesWith("U"),
            (std::vector<std::string>{"0.45", "0.475", "0.5"}))
            << file;
        expectVelocity("0.475", shearedInSi);
    }
    expectRefusal(
        "result_950.vtu other", "Give the seconds in a step as -timeScale");
    expectRefusal("a.xdmf other", "in milliseconds (-timeScale 1e-3)");
    import("all.vtu -latest");
    EXPECT_EQ(flow().timesWith("U").size(), 1U);

    top.write("result_950.vtu", top.read("result_950.vtu").substr(0, 3000));
    expectRefusal(
        "result_900.vtu flow -force -timeScale 1",
        "result_950.vtu, or a file that it names, is missing, cut short");
}

TEST_F(Import, VampysValuesAreFoundThroughTheirCells)
{
    const auto store = [](hid_t file, const char* name,
                          const std::vector<double>& values, hsize_t nColumns)
    {
        const hsize_t shape[] = {values.size() / nColumns, nColumns};
        const hid_t links = H5Pcreate(H5P_LINK_CREATE);
        H5Pset_create_intermediate_group(links, 1);
        const hid_t set = H5Dcreate2(
            file, name, H5T_NATIVE_DOUBLE, H5Screate_simple(2, shape, nullptr),
            links, H5P_DEFAULT, H5P_DEFAULT);
        H5Dwrite(
            set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
            values.data());
        const double step = 200;
        const hid_t stamp = H5Acreate2(
            set, "timestamp", H5T_NATIVE_DOUBLE, H5Screate(H5S_SCALAR),
            H5P_DEFAULT, H5P_DEFAULT);
        H5Awrite(stamp, H5T_NATIVE_DOUBLE, &step);
        H5Aclose(stamp);
        H5Dclose(set);
    };

    // The cells and the values are both stored backwards
    std::map<std::string, std::vector<double>> all;
    for (const Triple& point : duct.points)
    {
        const Triple u = sheared(point);
        all["coordinates"].insert(
            all["coordinates"].end(), point.begin(), point.end());
        all["values"].insert(all["values"].begin(), u.begin(), u.end());
    }
    for (std::size_t n = 0; n < duct.cells.size(); ++n)
    {
        all["topology"].insert(
            all["topology"].end(), duct.cells[n].begin(), duct.cells[n].end());
        all["cells"].push_back(static_cast<double>(duct.cells.size() - 1 - n));
        std::vector<int> corners = duct.cells[duct.cells.size() - 1 - n];
        std::sort(corners.begin(), corners.end());
        for (std::size_t entry = 0; entry < 12; ++entry)
        {
            const std::size_t dof =
                3 * (duct.points.size() - 1 - corners[entry % 4]) + entry / 4;
            all["dofs"].push_back(static_cast<double>(dof));
        }
    }
    const hid_t mesh = H5Fcreate(
        (top.path() / "mesh.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT,
        H5P_DEFAULT);
    store(mesh, "mesh/coordinates", all["coordinates"], 3);
    store(mesh, "mesh/topology", all["topology"], 4);
    H5Fclose(mesh);
    const hid_t velocity = H5Fcreate(
        (top.path() / "u.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    store(velocity, "velocity/vector_0", all["values"], 1);
    store(velocity, "velocity/cell_dofs", all["dofs"], 1);
    store(velocity, "velocity/cells", all["cells"], 1);
    H5Fclose(velocity);
    import("u.h5 -scale 1e-3");
    expectVelocity("1", shearedInSi);
    expectRefusal("mesh.h5 other", "is not the u.h5 of VaMPy");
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

TEST_F(Import, PressureAndTurbulenceComeAlongInSiUnits)
{
    const auto uniform = [&](const char* name, double value)
    {
        return duct.onPoints(
            name,
            [value](const Triple&) {
                return Triple{value, 0, 0};
            },
            1);
    };
    top.write(
        "a.vtu", duct.vtu(
                     duct.onPoints("velocity", profileTimes(0.5))
                     + uniform("pressure", 1330)
                     + uniform("Turbulent Kinetic Energy", 20)
                     + uniform("specific_diss_rate", 300)));
    import("a.vtu -scale 0.01");
    for (const auto& [field, value] :
         {std::pair{"p", "uniform 133;"},
          {"k", "uniform 0.002;"},
          {"omega", "uniform 300;"}})
    {
        EXPECT_TRUE(
            flow()
                .run(cat("foamDictionary -entry internalField 1/", field))
                .says(value))
            << field;
    }
    top.run("blochSetup flow mri; blochFoam -case mri -dry-run; grep -q "
            "'turbulence  *{' mri/constant/mriProperties");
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

TEST_F(Import, WhatIsInDoubtOrDamagedIsRefusedAndLeavesNothing)
{
    top.write(
        "two.vtu",
        duct.vtu(
            duct.onPoints("U", profile) + duct.onPoints("UMean", sheared)));
    top.write(
        "hole.vtu", duct.vtu(duct.onPoints(
                        "U",
                        [](const Triple& r) {
                            return Triple{0, 0, r[2] > 10 ? NAN : 1};
                        })));
    ResultFile wrong = duct;
    wrong.cells[5][2] = 99999;
    top.write("wrong.vtu", wrong.vtu(wrong.onPoints("U", profile)));
    top.write("empty.vtu", "");
    top.write("a.dat", "");
    top.write(
        "a.case", "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: none.geo\n");
    (top / "mine").write("notes", "keep");
    expectRefusal(
        "two.vtu flow", "several arrays could be the velocity. Give one of "
                        "these as -velocity: U, UMean");
    expectRefusal("two.vtu flow -velocity V", "no vectors named V");
    expectRefusal("hole.vtu flow", "U is missing or not finite in cell");
    expectRefusal("wrong.vtu flow", "names a point that does not exist");
    expectRefusal("empty.vtu flow", "empty.vtu");
    expectRefusal("a.case flow", "a.case");
    expectRefusal("a.dat flow", "Allowed are .case");
    expectRefusal("two.vtu mine -force", "is no OpenFOAM case");
    expectRefusal("two.vtu flow -scale 0", "-scale must be from");
    import("two.vtu -velocity UMean");
    expectVelocity("1", shearedInSi);
    expectRefusal("two.vtu flow -velocity U", "give -force");
}

} // namespace
