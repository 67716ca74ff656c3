// SPDX-License-Identifier: GPL-3.0-or-later

// A case means what it means to OpenFOAM.

#include "SolvedFlow.H"

using namespace oracle;
using namespace support;

namespace
{

//- A duct with a sheared flow, stored at time 1
class Conventions : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    std::vector<Triple> centres;

    void SetUp() override
    {
        makeMesh(flow, {{6e-3, 6e-3, 0.03}, {3, 3, 15}});
        centres = cellCentres(flow);
        writeVectors(
            flow, "1/U", centres,
            [](const Triple& r) {
                return Triple{0, 0, 0.4 + 20 * r[0]};
            });
    }

    void store(const std::string& name, double value) const
    {
        writeScalars(
            flow, "1/" + name, centres,
            [value](const Triple&) { return value; });
    }

    void setModel(const std::string& kind, const std::string& entries) const
    {
        flow.writeFoam(
            "constant/turbulenceProperties",
            cat("simulationType ", kind, "; ", kind, " { ", entries, " }"));
    }

    Outcome plan(const std::string& options = "") const
    {
        return top.run(
            "blochSetup flow mri -force " + options
            + "; blochFoam -case mri -dry-run");
    }

    double entry(const std::string& key) const
    {
        return std::stod(
            mri.run(
                   "sed -n 's/^ *" + key
                   + " *//p' constant/{mriProperties,sequenceDict}")
                .log);
    }
};

TEST_F(Conventions, AModelIsUsedOnlyIfOpenFoamSolvedIt)
{
    // The spread is the root of 2 k/3
    const std::string inUse = "velocity varies by up to 0.1 m/s";
    store("k", 0.015);
    store("omega", 50);
    setModel("RAS", "RASModel kOmegaSST; turbulence on;");
    EXPECT_TRUE(plan().says(inUse));

    setModel("RAS", "RASModel kOmegaSST; turbulence off;");
    const Outcome off = plan();
    EXPECT_FALSE(off.says(inUse));
    EXPECT_TRUE(off.says("kOmegaSST is switched off")) << off.log;

    setModel("laminar", "");
    EXPECT_FALSE(plan().says("urbulen"));
}

TEST_F(Conventions, AModelThatIsNotUsedIsNamed)
{
    setModel("RAS", "model SpalartAllmaras;");
    EXPECT_TRUE(plan().says("SpalartAllmaras has no turbulent kinetic energy"));
    setModel("LES", "LESModel WALE;");
    EXPECT_TRUE(plan().says("WALE has not left both k and its dissipation"));

    // As advised, with the names that the function object gives
    store("turbulenceProperties:k", 0.015);
    store("turbulenceProperties:epsilon", 0.45);
    EXPECT_TRUE(plan().says("To use the LES model WALE, add"));
    mri.replace(
        "constant/mriProperties", "flow\n{", "flow { turbulence { CL 0.3; }");
    EXPECT_TRUE(
        mri.run("blochFoam -dry-run").says("0.1 m/s; eddies last 10 to 10 ms"));
}

TEST_F(Conventions, AMeanVelocityTakesTheMeanTurbulence)
{
    flow.run("cp 1/U 1/UMean");
    store("k", 0.015);
    store("kMean", 0.06);
    store("omega", 50);
    EXPECT_TRUE(plan("-U UMean").says("velocity varies by up to 0.2 m/s"));
}

TEST_F(Conventions, AMissingSemicolonIsNamed)
{
    flow.replace("1/U", "0 0 0 0];", "0 0 0 0]");
    EXPECT_TRUE(top.attempt("blochSetup flow mri").says("lack its semicolon"));
}

TEST_F(Conventions, HalfAVesselIsNotPassedOffAsAWholeOne)
{
    EXPECT_FALSE(top.run("blochSetup flow mri").says("symmetry"));
    flow.run("foamDictionary constant/polyMesh/boundary -entry "
             "entry0.xMin.type -set symmetryPlane");
    EXPECT_TRUE(top.run("blochSetup flow mri -force")
                    .says("xMin is a plane of symmetry"));
}

TEST_F(Conventions, TheViscosityOfAnyModelTellsTheUnit)
{
    flow.run("transformPoints -scale '(300 300 300)'");
    for (const char* properties :
         {"transportModel CrossPowerLaw; nu 3e-6; CrossPowerLawCoeffs { nu0 "
          "0.5; nuInf 0.033; }",
          "transportModel BirdCarreau; nu0 0.5; nuInf [0 2 -1 0 0 0 0] 0.033;",
          "transportModel Casson; CassonCoeffs { m 0.039; nuMin 1e-9; }",
          "mu 0.035; rho 1.06;"})
    {
        flow.writeFoam("constant/transportProperties", properties);
        top.run("blochSetup flow mri -force");
        EXPECT_EQ(entry("scale"), 0.01) << properties;
    }
}

TEST_F(Conventions, ASolidIsNoFlowThoughItHasAVelocity)
{
    flow.run("for region in blood vein; do mkdir constant/$region 1/$region; "
             "cp -r constant/polyMesh constant/$region; cp 1/U 1/$region; "
             "done; rm -r constant/polyMesh 1/U");
    EXPECT_TRUE(top.attempt("blochSetup flow mri").says("several regions"));
    flow.writeFoam(
        "constant/regionProperties", "regions (fluid (vein) solid (blood));");
    EXPECT_TRUE(
        top.attempt("blochSetup flow mri -region blood").says("is no solid"));
    top.run(
        "blochSetup flow mri; grep 'region *vein;' mri/constant/mriProperties");
}

TEST_F(Conventions, BloodFollowsTheFieldStrength)
{
    for (const auto& [field, T1, T2] :
         {std::tuple{0.55, 1.12, 0.26}, {2.89, 1.87, 0.174}, {7.0, 2.3, 0.068}})
    {
        EXPECT_FALSE(plan(cat("-fieldStrength ", field)).says("T1 and T2"));
        EXPECT_EQ(entry("T1"), T1);
        EXPECT_EQ(entry("T2"), T2);
    }
    mri.replace(
        "constant/mriProperties", "fieldStrength   7", "fieldStrength 3");
    EXPECT_TRUE(
        mri.run("blochFoam -dry-run").says("those of blood at 7 T, but"));
    EXPECT_TRUE(plan("-fieldStrength 11.7").says("the nearest field"));
    EXPECT_TRUE(top.attempt("blochSetup flow new -fieldStrength 0")
                    .says("must be from"));
}

TEST_F(Conventions, ABalancedEncodingAliasesNothingOnADiagonal)
{
    writeVectors(
        flow, "1/U", centres,
        [](const Triple&) {
            return Triple{0.3, 0, 0.3};
        });
    top.run(
        "blochSetup flow mri -encoding balanced -normal '(0 0 1)' -voxel 2e-3");
    const Outcome outcome = mri.run("blochSequence; blochFoam; blochRecon");
    EXPECT_FALSE(outcome.says("aliased"));

    // Two sets differ by one unit on each of two axes
    EXPECT_NEAR(
        figureAfter(mri.run("blochSequence | grep 'aliases first'"), "venc"),
        entry("venc") / std::sqrt(2), 1e-3);
}

TEST_F(Conventions, ACycleEndsWhereItsRoundedNameSays)
{
    flow.run("rm -r 1");
    for (int n = 31; n <= 52; ++n)
    {
        // One beat of 21 snapshots, over which the flow also gains a fifth
        const double phase = (n - 31) / 21.0;
        std::ostringstream name;
        name << std::setprecision(4) << n / 35.0 + 3e-4 * (n == 52);
        writeVectors(
            flow, name.str() + "/U", centres,
            [&](const Triple&) {
                return Triple{
                    0, 0, std::pow(std::sin(pi * phase), 8) + 0.2 * phase};
            });
    }
    EXPECT_TRUE(
        top.run("blochSetup flow mri -period 0.6 -sequence flash -voxel 2e-3")
            .says("does not repeat"));
    EXPECT_TRUE(mri.run("blochFoam -dry-run").says("does not repeat"));
}

TEST_F(SolvedFlow, AVelocityIsScannedWithItsOwnFlux)
{
    // The last instant has a flux of its own, from a slower flow
    flow.run("cp 0.004/U 0.004/UMean; cp 0.004/phi 0.004/phiMean; cp -r . "
             "../slow; cd ../slow; rm -r 0.004; "
             "sed -i 's/0 0 0\\./0 0 0.0/g' 0/U; icoFoam; cp 0.004/phi "
             "../flow/0.004");
    EXPECT_TRUE(mri.run("blochFoam").says("the flux phi differs by 90 %"));
    addToFlowEntry("U UMean;");
    EXPECT_EQ(difference(), 0);
    flow.run("rm 0.004/phiMean");
    EXPECT_TRUE(mri.run("blochFoam").says("flux from the velocity"));
}

//- The solver's channel with a scan in it
void makeLiveScan(const Folder& folder, const std::string& entries)
{
    makePulsingChannel(
        folder, "endTime 0.03; deltaT 5e-4; writeControl timeStep; "
                "writeInterval 10; functions { "
                "mri { type bloch; libs (\"libblochFoam.so\"); startTime 0; "
                    + entries + " } }");
    writeMri(
        folder,
        "type flash; flipAngle 20; sliceThickness 0.004; fieldOfView 0.008; "
        "matrix 4;",
        {1.5, 0.2}, "", "maxStates 3;");
}

TEST(LiveConventions, PostProcessingLeavesTheScanAlone)
{
    const Scratch folder;
    makeLiveScan(folder, "");
    folder.run("pimpleFoam");
    const std::string before = folder.checksum();
    folder.run("postProcess; pimpleFoam -postProcess");
    EXPECT_EQ(folder.checksum(), before);
}

TEST(LiveConventions, ARegionIsScannedAndReconstructedLikeAWholeCase)
{
    // This solver takes a region, and only needs a flow that is given
    const Scratch folder;
    makeLiveScan(folder, "region lumen;");
    folder.writeFoam(
        "constant/regionProperties", "regions (fluid (lumen) solid ());");
    folder.writeFoam(
        "constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 0 0);",
        "uniformDimensionedVectorField");
    folder.run(
        "mkdir {0,constant,system}/lumen; mv "
        "constant/{polyMesh,turbulenceProperties,mriProperties} "
        "constant/lumen; mv 0/U 0/lumen; rm 0/p; cp system/fv* system/lumen");
    folder.replace(
        "system/lumen/fvSolution", "PIMPLE {", "PIMPLE { frozenFlow yes;");
    folder.replace("system/lumen/fvSolution", "\"U.*\"", "\"(U|h|rho).*\"");
    for (const auto& [name, dimensions, value] :
         {std::tuple{"T", "0 0 0 1", 310.0},
          {"p", "1 -1 -2 0", 1e5},
          {"p_rgh", "1 -1 -2 0", 1e5}})
    {
        folder.writeFoam(
            cat("0/lumen/", name),
            cat("dimensions [", dimensions, " 0 0 0]; internalField uniform ",
                value,
                "; boundaryField { \"[xz].*\" { type fixedValue; value "
                "$internalField; } \"y.*\" { type empty; } }"),
            "volScalarField");
    }
    folder.writeFoam(
        "constant/lumen/thermophysicalProperties",
        "thermoType { type heRhoThermo; mixture pureMixture; transport const; "
        "thermo hConst; equationOfState rhoConst; "
        "specie specie; energy sensibleEnthalpy; } mixture { specie { "
        "molWeight 18; } equationOfState { rho 1000; } "
        "thermodynamics { Cp 4000; Hf 0; } transport { mu 3e-3; Pr 7; } }");
    folder.run("chtMultiRegionFoam; blochRecon");
    EXPECT_FALSE(folder.timesWith("lumen/M").empty());
    EXPECT_TRUE(folder.has("postProcessing/mri/images/image.pvd"));

    // The same plug, in a case with no regions
    const Scratch plain;
    plain.run(
        cat("mkdir constant; cp -r ", folder.path(),
            "/constant/{lumen/polyMesh,sequenceDict} constant"));
    writeMri(
        plain,
        "type flash; flipAngle 20; sliceThickness 0.004; fieldOfView 0.008; "
        "matrix 4;",
        {1.5, 0.2}, "type uniform; U (0 0 0.2);", "maxStates 3;");
    plain.run("blochFoam");
    EXPECT_LT(relativeError(folder.signal(), plain.signal()), 0.2);
}

} // namespace
