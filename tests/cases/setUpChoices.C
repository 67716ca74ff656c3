// SPDX-License-Identifier: GPL-3.0-or-later

// What blochSetup makes of snapshots, units, and a slice that is half given.

#include "foamCases.H"
#include "imageReaders.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

class SetUpChoices : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";

    void store(
        const std::vector<std::string>& times,
        const VectorFunction& velocity) const
    {
        const std::vector<Triple> centres = cellCentres(flow);
        for (const std::string& time : times)
        {
            writeVectors(flow, time + "/U", centres, velocity);
        }
    }

    testing::AssertionResult says(
        const std::string& options,
        const std::vector<std::string>& phrases) const
    {
        const Outcome outcome =
            top.attempt("blochSetup flow mri -force " + options);
        for (const std::string& phrase : phrases)
        {
            if (!outcome.says(phrase))
            {
                return testing::AssertionFailure() << phrase << " is not in\n"
                                                   << outcome.log;
            }
        }
        return testing::AssertionSuccess();
    }

    static Triple sheared(const Triple& r) { return {0, 0, 0.3 + 10 * r[0]}; }
};

TEST_F(SetUpChoices, TheCycleHoldsNoLeftoversAndNoUnsolvedStart)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.03}, {3, 3, 15}});
    store({"0"}, [](const Triple&) { return Triple{}; });
    store({"0.2", "0.4", "0.6", "0.8"}, sheared);
    EXPECT_TRUE(says("-period 0.8", {"times 0.2 to 0.8"}));
    EXPECT_TRUE(says("", {"times 0.2 to 0.8", "flow's 0.8 s"}));
    top.run("sed -i /startTime/d mri/constant/mriProperties");
    EXPECT_TRUE(top.run("blochFoam -case mri -dry-run").says("looks unsolved"));

    store({"3.4", "3.6", "3.8", "4"}, sheared);
    EXPECT_TRUE(says("-period 0.8", {"times 3.4 to 4"}));
    EXPECT_TRUE(says("", {"times 3.4 to 4", "flow's 0.8 s"}));
    EXPECT_TRUE(says("-period 2", {"do not fill one cycle"}));
}

TEST_F(SetUpChoices, AFlowThatDoesNotRepeatAfterItsPeriodIsNamed)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.03}, {3, 3, 15}});
    for (int n = 8; n <= 24; ++n)
    {
        const double speed = 0.3 + 0.1 * std::cos(2 * pi * n / 8);
        store(
            {cat(n / 10.0)},
            [&](const Triple&) {
                return Triple{0, 0, speed};
            });
    }
    const auto scanWarns = [&]
    { return top.run("blochFoam -case mri -dry-run").says("does not repeat"); };
    EXPECT_FALSE(says("-period 0.8", {"does not repeat"}));
    EXPECT_FALSE(scanWarns());

    // From 0.2 m/s at 1.2 s to the peak of 0.4 m/s
    EXPECT_TRUE(
        says("-period 1.2", {"at 2.4 it differs from that at 1.2 by 50 %"}));
    EXPECT_TRUE(scanWarns());

    // With no snapshot at the cycle's end
    flow.run("rm -r 2.4");
    EXPECT_TRUE(scanWarns());
    (top / "mri")
        .replace(
            "constant/mriProperties", "period          1.2", "period 0.75");
    EXPECT_FALSE(scanWarns());
}

TEST_F(SetUpChoices, IterationsAreNotTakenAsSeconds)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.03}, {3, 3, 15}});
    store({"1", "2", "3"}, sheared);
    flow.writeFoam("system/fvSchemes", "ddtSchemes { default steadyState; }");
    EXPECT_TRUE(says("-period 0.8", {"leave -period out"}));
    EXPECT_FALSE(top.has("mri"));
    EXPECT_TRUE(says("-period 2", {"ddtSchemes are steady"}));
    EXPECT_TRUE(top.attempt("blochFoam -case flow").says("blochSetup"));
}

TEST_F(SetUpChoices, BloodAtRestIsGivenTimeToSettle)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.012}, {3, 3, 6}});
    store({"1"}, [](const Triple&) { return Triple{}; });
    top.run("blochSetup flow mri -matrix 8; blochFoam -case mri; blochRecon "
            "-case mri");

    // A thousandth of the venc of 1 m/s, through 36 square millimetres
    EXPECT_NEAR(
        top.table("mri/postProcessing/mri/images/flow.csv").front()[5], 0,
        3.6e-8);
}

TEST_F(SetUpChoices, CentimetresAreToldFromMillimetres)
{
    makeMesh(flow, {{2, 2, 10}, {3, 3, 15}});
    store({"1"}, [](const Triple&) { return Triple{0, 0, 50}; });
    EXPECT_TRUE(
        says("", {"in millimetres", "For centimetres, give -scale 0.01"}));
    flow.writeFoam(
        "constant/transportProperties", "nu [0 2 -1 0 0 0 0] 0.035;");
    EXPECT_TRUE(says("", {"in centimetres", "peak speed      0.5 m/s"}));

    // An aneurysm is no longer than a mesh in metres might be
    makeMesh(flow, {{0.5, 0.5, 2}, {3, 3, 15}});
    EXPECT_TRUE(says("", {"in centimetres", "0.02 m long"}));
    flow.run("rm constant/transportProperties");
    EXPECT_TRUE(says("", {"If it is centimetres"}));
}

TEST_F(SetUpChoices, ACentreAloneGetsTheNormalOfItsOwnVessel)
{
    makeBricks(
        flow, {{{-3, -3, -30}, {3, 3, 30}, {3, 3, 30}},
               {{10, -2, 8}, {30, 2, 12}, {10, 2, 2}}});
    store(
        {"1"},
        [](const Triple& r) {
            return r[0] > 5e-3 ? Triple{0.1, 0, 0} : Triple{0, 0, 0.5};
        });
    EXPECT_TRUE(says(
        "-centre '(0.02 0 0.01)'",
        {"normal          (1 0 0)", "encoding        slice"}));
    EXPECT_TRUE(says("-centre '(0 0 0.01)'", {"normal          (0 0 1)"}));
}

TEST_F(SetUpChoices, ASliceAlongTheVesselGoesThroughItAndEncodesWithinIt)
{
    // The middle of the mesh's extent across y is in neither duct
    makeBricks(
        flow, {{{-3, 2, -15}, {3, 8, 15}, {3, 3, 15}},
               {{-1, -8, -15}, {1, -6, 15}, {1, 1, 15}}});
    store({"1"}, sheared);
    EXPECT_TRUE(says(
        "-normal '(0 1 0)'",
        {"centre          (0 0.0048 0)", "encoding        inPlane"}));
    EXPECT_TRUE(
        says("-normal '(0 1 0)' -encoding slice", {"lies along the flow"}));
}

TEST_F(SetUpChoices, AFlatMeshIsScannedInItsOwnPlane)
{
    for (const bool wedge : {false, true})
    {
        flow.run("rm -rf * ../mri");
        wedge ? makeWedge(flow, 5, 20)
              : makeMesh(
                  flow, {{5e-3, 2e-4, 0.02},
                         {5, 1, 20},
                         Cells::hexahedra,
                         "1",
                         {"wall", "empty", "patch"}});
        store({"1"}, sheared);
        EXPECT_TRUE(says("-sequence flow4D", {"needs a 3D mesh"}));
        EXPECT_TRUE(says("-normal '(0 0 1)'", {"only a row of voxels"}));
        EXPECT_TRUE(
            says("", {"normal          (0 1 0)", "encoding        inPlane"}));
        top.run("blochFoam -case mri; blochRecon -case mri");

        // The image's centre is 2.5 mm from the wedge's axis. The outline is
        // right to half a voxel.
        const Volume image =
            readNifti(top, "mri/postProcessing/mri/images/velocity_read.nii");
        EXPECT_NEAR(
            std::abs(image.at(image.size[0] / 2, image.size[1] / 2)),
            wedge ? 0.325 : 0.3, 0.015);
        const double nVoxels =
            std::stod(top.run("tail -1 mri/postProcessing/mri/images/flow.csv "
                              "| cut -d, -f11")
                          .log);
        EXPECT_NEAR(
            nVoxels * std::pow(std::abs(image.steps[0][2]), 2), 1e-4,
            25e-3 * std::abs(image.steps[0][2]))
            << wedge;
    }
}

TEST_F(SetUpChoices, AScanOfManyMinutesIsPlayedToItsEnd)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.012}, {3, 3, 6}});
    store({"1", "2", "3"}, sheared);
    top.run("blochSetup flow mri -period 2 -matrix '(8 600)' -voxel 2e-3");
    const Folder mri = top / "mri";
    mri.replace("constant/sequenceDict", "// linesPerBeat", "linesPerBeat");
    const Outcome outcome = mri.run("blochFoam -dry-run");
    EXPECT_GT(figureAfter(outcome, "    sequence "), 1200);
    EXPECT_FALSE(outcome.says("before the sequence ends"));
}

TEST_F(SetUpChoices, NoOptionIsIgnoredInSilence)
{
    makeMesh(flow, {{6e-3, 6e-3, 0.03}, {3, 3, 15}});
    store({"1", "1.002", "1.004"}, sheared);
    EXPECT_TRUE(says("-sequence flash -venc 1", {"-venc has no effect"}));
    EXPECT_TRUE(says("-venc 0.1", {"may alias"}));
    EXPECT_TRUE(says("-phi flux", {"-phi must be"}));
    EXPECT_TRUE(says("-period 0.004", {"no cine"}));
}

} // namespace
