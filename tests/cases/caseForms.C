// SPDX-License-Identifier: GPL-3.0-or-later

// Flow cases as other versions of OpenFOAM and its tools leave them.

#include "SolvedFlow.H"

#include <cstring>
#include <regex>

using namespace oracle;
using namespace support;

namespace
{

const std::string mesh = "constant/polyMesh/";

TEST_F(SolvedFlow, Collated)
{
    decompose(flow, 3);
    for (const char* format : {"ascii", "binary"})
    {
        flow.replace(
            "system/controlDict", "writeFormat ascii",
            cat("writeFormat ", format));
        flow.run("rm -r processor*; decomposePar -time 0: -fileHandler "
                 "collated; test -f processors3/0.004/U; mv 0.004 ../kept");
        EXPECT_LT(difference(), 1e-12) << format;
        EXPECT_LT(difference(onRanks(3) + "blochFoam -parallel"), 1e-10)
            << format;
        EXPECT_TRUE(top.run("blochSetup flow new -force").says("time 0.004"));
        flow.run("mv ../kept 0.004");
    }
    flow.run("rm -r 0 0.004 constant/polyMesh ../mri/constant/polyMesh");
    EXPECT_LT(difference(), 1e-10);
    flow.run("truncate -s -400 processors3/0.004/U");
    expectRefusal("processors3/0.004/U");
}

TEST_F(SolvedFlow, CollatedInGroupsOfRanks)
{
    decompose(flow, 4);
    flow.run("rm -r processor*; FOAM_IORANKS='(0 2)' decomposePar -time 0: "
             "-fileHandler collated; test -d processors4_2-3; rm -r 0.004");
    EXPECT_LT(difference(), 1e-12);
}

TEST_F(SolvedFlow, AFixedMeshInATimeFolder)
{
    // The mesh in constant is another, and so are the results before the new
    // one
    flow.run("mkdir 0.002; mv constant/polyMesh 0.002; cp -r 0.004 0.001");
    makeMesh(top / "coarse", {{4e-3, 1e-3, 12e-3}, {2, 1, 3}});
    flow.run("cp -r ../coarse/constant/polyMesh constant");
    EXPECT_EQ(difference(), 0);
    EXPECT_TRUE(top.run("blochSetup flow new").says("steady, time 0.004"));

    flow.run(
        "mv constant/polyMesh ..; mv 0.002/polyMesh constant; rm -r 0.001");
    decompose(flow, 2);
    flow.run("for part in . processor*; do mkdir -p $part/0.002; mv "
             "$part/constant/polyMesh $part/0.002; done; rm -r 0.004");
    EXPECT_LT(difference(onRanks(2) + "blochFoam -parallel"), 1e-10);
}

TEST_F(SolvedFlow, ANamedRegion)
{
    decompose(flow, 2);
    flow.run("for folder in {.,processor*}/{constant,0,0.004}; do mkdir "
             "../held; mv $folder/* ../held; mv ../held $folder/blood; done");
    expectRefusal("must be one of: blood");
    addToFlowEntry("region blood;");
    EXPECT_EQ(difference(), 0);
    EXPECT_LT(difference(onRanks(2) + "blochFoam -parallel"), 1e-10);
    top.run("blochSetup flow new; blochFoam -case new -dry-run; cp -r "
            "flow/constant/{blood,other}; cp -r flow/0.004/{blood,other}");
    EXPECT_TRUE(top.attempt("blochSetup flow new -force")
                    .says("Choose one with -region: blood, other"));
    EXPECT_TRUE(top.attempt("blochSetup flow new -force -region wall")
                    .says("there are: blood, other"));
    top.run("blochSetup flow new -force -region other; grep -q 'region *other' "
            "new/constant/mriProperties");
}

TEST_F(SolvedFlow, ARotatingFrameThatIsOff)
{
    flow.writeFoam(
        "constant/MRFProperties",
        "rotor { cellZone all; active no; omega 9; }");
    EXPECT_EQ(difference(), 0);
    flow.replace("constant/MRFProperties", "active no;", "");
    expectRefusal("entry 'rotor'");
}

TEST_F(SolvedFlow, ZonesAndPatchesOfOpenfoamOrg)
{
    mri.replace(
        "constant/mriProperties", "spins {",
        "spins { zones { clot { T2 0.001; } }");
    flow.writeFoam(
        mesh + "cellZones",
        "1 (clot { type cellZone; cellLabels List<label> 2 (100 101); })",
        "regIOobject");
    const double withClot = difference();
    EXPECT_GT(withClot, 1e-3);

    decompose(flow, 2);
    flow.writeFoam(
        mesh + "faceZones", "1 (cut { faceLabels List<label> 2 (3 4); })",
        "faceZoneList");
    flow.writeFoam(
        mesh + "pointZones", "1 (pin { pointLabels List<label> 1 (3); })",
        "pointZoneList");
    flow.run(
        "sed -i 's/regIOobject/cellZoneList/; s/type *cellZone;//' "
        "{.,processor*}/"
        + mesh
        + "cellZones; "
          "sed -i 's/ wall;/ mappedWall; neighbourRegion solid; neighbourPatch "
          "inner;/' {.,processor*}/"
        + mesh + "boundary");
    EXPECT_EQ(difference(), withClot);
    EXPECT_NEAR(
        difference(onRanks(2) + "blochFoam -parallel"), withClot, 1e-10);
    mri.run("checkMesh");
}

TEST_F(SolvedFlow, UnitsBeforeOrAfterAValue)
{
    const auto signalWith = [&](const std::string& values)
    {
        flow.writeFoam(
            "0.004/U",
            cat("dimensions [m/s]; internalField ", values,
                "; boundaryField { ", openBoundary, " }"),
            "volVectorField");
        const Outcome outcome = mri.attempt("blochFoam");
        return std::pair(outcome, mri.signal());
    };
    flow.run("rm 0.004/phi");
    const Signal inMetres = signalWith("uniform (0 0 0.1)").second;
    for (const char* values :
         {"uniform (0 0 10) [cm/s]", "uniform [mm s^-1] (0 0 100)",
          "[m/min] uniform (0 0 6)",
          "nonuniform List<vector> 192{(0 0 10)} [cm/s]",
          "uniform (0 0 0.1) [0 1 -1 0 0 0 0]"})
    {
        const auto [outcome, signal] = signalWith(values);
        EXPECT_EQ(outcome.status, 0) << outcome.log;
        EXPECT_LT(relativeError(signal, inMetres), 1e-12) << values;
    }
    EXPECT_TRUE(
        signalWith("uniform (0 0 1) [ft/s]").first.says("'ft' is not known"));
    EXPECT_TRUE(signalWith("uniform (0 0 1) 0.01").first.says("goes on after"));
}

//- Write each binary list of a file again with numbers of another type, and
//  take `arch` out of its header
template<class From, class To>
void rewriteLists(
    const Folder& folder, const std::string& file, std::size_t nComponents)
{
    std::string rest = folder.read(file);
    std::string done;
    for (std::smatch found;
         std::regex_search(rest, found, std::regex(R"(\n(\d+)\n\()"));)
    {
        std::vector<From> values(std::stoul(found[1]) * nComponents);
        const std::size_t start = found.position() + found.length();
        std::memcpy(values.data(), &rest[start], values.size() * sizeof(From));
        const std::vector<To> converted(values.begin(), values.end());
        done += rest.substr(0, start)
                + std::string(
                    reinterpret_cast<const char*>(converted.data()),
                    converted.size() * sizeof(To));
        rest.erase(0, start + values.size() * sizeof(From));
    }
    done += rest;
    for (const char* key : {"    arch ", "    version "})
    {
        if (const std::size_t at = done.find(key); at != std::string::npos)
        {
            done.erase(at, done.find('\n', at) - at);
        }
    }
    folder.write(file, done);
}

TEST_F(SolvedFlow, BinaryOfOtherWidthsThatDoesNotSaySo)
{
    flow.replace(
        "system/controlDict", "writeFormat ascii", "writeFormat binary");
    flow.run("foamFormatConvert -constant -time 0.004");
    for (const char* file : {"owner", "neighbour", "faces"})
    {
        rewriteLists<std::int32_t, std::int64_t>(flow, mesh + file, 1);
    }
    EXPECT_LT(difference(), 1e-12);

    rewriteLists<double, float>(flow, mesh + "points", 3);
    rewriteLists<double, float>(flow, "0.004/U", 3);
    rewriteLists<double, float>(flow, "0.004/phi", 1);
    const double error = difference();
    EXPECT_GT(error, 1e-10);
    EXPECT_LT(error, 1e-4);
}

} // namespace
