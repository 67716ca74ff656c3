// SPDX-License-Identifier: GPL-3.0-or-later

// blochImport finds the times and fields of each format, or says why not.

#include "ImportTest.H"

#include <hdf5.h>

using namespace oracle;
using namespace support;

namespace
{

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
    // A restart lists a time again, and a pressure has a time of its own
    list = "<DataSet timestep='0.475' file='result_900.vtu'/>" + list;
    grids +=
        cat("<Grid><Time Value='600'/><Attribute Name='p' "
            "AttributeType='Scalar'><DataItem Dimensions='",
            duct.points.size(), " 1'>", duct.valuesOf(sheared, 1),
            "</DataItem></Attribute></Grid>");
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
    import("result_950.vtu -alone");
    expectVelocity("1", shearedInSi);
    EXPECT_TRUE(import("result_950.vtu -latest").says("to result_1000.vtu"));
    import("all.vtu -latest");
    EXPECT_EQ(flow().timesWith("U").size(), 1U);

    top.write("result_950.vtu", top.read("result_950.vtu").substr(0, 3000));
    expectRefusal(
        "result_900.vtu flow -force -timeScale 1",
        "result_950.vtu, or a file that it names, is missing, cut short");
}

TEST_F(Import, EnSightGivesTheTimesOfItsVelocity)
{
    const Folder source = top / "source";
    makeMesh(source, {{0.004, 0.004, 0.012}, {2, 2, 3}});
    for (const char* time : {"0.1", "0.2", "0.3"})
    {
        writeVectors(source, cat(time, "/U"), cellCentres(source), shearedInSi);
    }
    source.run("foamToEnsight -noZero");
    source.replace(
        "EnSight/source.case", "time set:",
        "time set: 7\nnumber of steps: 4\nfilename start number: 0\nfilename "
        "increment: 1\ntime values: 0.1 0.15 0.2 0.25\ntime set:");
    import("source/EnSight/source.case");
    EXPECT_EQ(
        flow().timesWith("U"), (std::vector<std::string>{"0.1", "0.2", "0.3"}));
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
