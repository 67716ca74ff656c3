// SPDX-License-Identifier: GPL-3.0-or-later

// How maps of tissue are read, placed and refused, and the torso of blochSetup.

#include "TissueMaps.H"
#include "imageReaders.H"
#include "spinCloud.H"

#include <map>

using namespace oracle;
using namespace support;

namespace
{

class TissueFiles : public TissueMaps
{
protected:
    static constexpr const char* image =
        "type flash; flipAngle 20; sliceThickness 0.004; fieldOfView 0.064; "
        "matrix 32; spoilerCycles 8; TR 0.02; TE 0.004; dummies 200;";

    //- Label 1 for x above 8 mm, and 2 for y above 8 mm elsewhere
    static double labelAt(const Triple& r, int /*volume*/)
    {
        return r[0] > 8 ? 1 : r[1] > 8 ? 2 : 0;
    }

    //- The echo of `image` in its steady state, over the nominal thickness
    static double steadyState(double T1, double T2)
    {
        Scan scan;
        for (int n = 0; n < 200; ++n)
        {
            const double phase = std::fmod(117.0 * n * (n + 1) / 2, 360);
            scan = scan + excite(20, phase, 0.004)
                   + Scan{
                       lobe({}, 6e-3, n == 199, phase),
                       lobe({0, 0, 2000}, 12.5e-3)};
        }
        return std::abs(RigidBox{{0, 0, -0.006}, {1, 1, 0.006}, {T1, T2, 0}}
                            .signal(
                                scan, [](double) { return Triple{}; }, 2e-5)
                            .front())
               / 0.004;
    }

    //- The mean of four voxels, in which the ringing of edges cancels
    double brightnessAt(const Triple& place) const
    {
        const Volume magnitude =
            readNifti(mri, "postProcessing/mri/images/magnitude.nii");
        double sum = 0;
        for (const double x : {place[0], place[0] - 0.002})
        {
            sum += magnitude.valueAt({x, place[1], place[2]})
                   + magnitude.valueAt({x, place[1] + 0.002, place[2]});
        }
        return sum / 4;
    }
};

TEST_F(TissueFiles, TissuesAndLabelsByTheirNames)
{
    MapFile file;
    file.extension =
        R"(<LabelTable><Label Key="1" Red="0"><![CDATA[liver]]></Label><Label Key="2"><![CDATA[autochthon_left]]></Label></LabelTable>)";
    mri.write("constant/organs.nii", file.bytes(labelAt));
    const auto named = [&](const std::string& types, const std::string& field)
    {
        return scan(
            image, "labels \"organs.nii\"; types { " + types + " }",
            "scanner { fieldStrength " + field + "; }");
    };
    EXPECT_LT(
        relativeError(
            named("liver { } back { label \"autochthon_*\"; like fat; }", "3"),
            named(
                "a { label 1; T1 0.809; T2 0.034; } b { label 2; T1 0.37; T2 "
                "0.13; offResonance -434.29; }",
                "3")),
        1e-3);

    prepare(
        image, "labels \"organs.nii\"; types { liver { } }",
        "scanner { fieldStrength 7; }");
    EXPECT_TRUE(mri.run("blochFoam -dry-run")
                    .says("the tissue liver has T1 and T2 of 3 T"));
    prepare(image, "labels \"organs.nii\"; types { myocardium { } }");
    EXPECT_TRUE(refuses(
        mri.attempt("blochFoam"), "That has these: autochthon_left, liver"));
}

TEST_F(TissueFiles, AMapLiesWhereTheImagesDoInAnObliqueScan)
{
    mri.write("constant/organs.nii", MapFile().bytes(labelAt));
    for (const char* axes : {"RAS", "LPS"})
    {
        scan(
            cat(image, "geometry { centre (0.002 0 0.004); read (0 -1 0); "
                       "phase (1 0 0); }"),
            "labels \"organs.nii\"; types { a { label 1; T1 0.3; T2 0.01; } b "
            "{ label 2; T1 1.5; T2 0.01; } }",
            cat("output { niftiAxes ", axes, "; }"));
        mri.run("blochRecon");

        EXPECT_NEAR(
            brightnessAt({0.016, -0.008, 0.004}) / steadyState(0.3, 0.01), 1,
            0.03)
            << axes;
        EXPECT_NEAR(
            brightnessAt({-0.008, 0.014, 0.004}) / steadyState(1.5, 0.01), 1,
            0.05)
            << axes;
        EXPECT_LT(brightnessAt({-0.01, -0.008, 0.004}), 0.002) << axes;
    }
}

TEST_F(TissueFiles, TheFluidFeelsTheMapOfOffResonance)
{
    mri.write("constant/organs.nii", MapFile().bytes(labelAt));
    mri.write(
        "constant/b0.nii",
        MapFile().bytes([](const Triple&, int) { return 80; }));
    const auto bloodWith = [&](const std::string& map, const std::string& own)
    {
        prepare(
            flash,
            "labels \"organs.nii\"; types { muscle { label 1; M0 0; } }" + map);
        mri.replace(properties, "M0 0;", own);
        mri.run("blochFoam");
        return mri.signal();
    };
    EXPECT_LT(
        relativeError(
            bloodWith("offResonanceMap \"b0.nii\";", ""),
            bloodWith("", "offResonance 80;")),
        1e-4);
}

TEST_F(TissueFiles, BadMapsAreRefused)
{
    const std::string whole = MapFile().bytes(labelAt);
    MapFile far;
    far.affine[2][3] = 500;
    MapFile unplaced;
    unplaced.hasAffine = false;
    mri.write("whole.nii", whole);
    mri.run("gzip -c whole.nii | head -c 200 >cut.nii.gz");
    const std::map<std::string, std::string> files{
        {"does not overlap the mesh", far.bytes(labelAt)},
        {"whole numbers, but it holds 1.5",
         MapFile().bytes([](const Triple&, int) { return 1.5; })},
        {"neither an sform nor a qform", unplaced.bytes(labelAt)},
        {"is cut short: it lacks", whole.substr(0, whole.size() - 3)},
        {"is no NIfTI-1 file", whole.substr(0, 100)},
        {"one volume", MapFile{{24, 20, 16, 2}}.bytes(labelAt)},
        {"no voxel with any tissue",
         MapFile().bytes([](const Triple&, int) { return 0; })}};
    for (const auto& [words, contents] : files)
    {
        mri.write("constant/bad.nii", contents);
        prepare(flash, "labels \"bad.nii\"; types { fat { label 1; } }");
        EXPECT_TRUE(refuses(mri.attempt("blochFoam"), words));
    }
    for (
        const auto& [entries, words] : std::map<std::string, std::string>{
            {R"(labels "cut.nii.gz"; types { fat { label 1; } })", "cut short"},
            {R"(labels "none.nii"; types { fat { label 1; } })", "there is no"},
            {R"(labels "whole.nii";)", "/types'"},
            {R"(labels "whole.nii"; types { bone { label 1; } })", "/T1'"},
            {R"(labels "whole.nii"; types { a { label 1; like fatt; } })",
             "fat"},
            {R"(labels "whole.nii"; types { fat { label 1.5; } })",
             "whole numbers"},
            {R"(labels "whole.nii"; types { fat { label 1; } liver { label 1; } })",
             "has a type already"},
            {R"(labels "whole.nii"; T1 1; types { fat { label 1; } })",
             "/T1'"}})
    {
        prepare(flash, entries);
        EXPECT_TRUE(refuses(mri.attempt("blochFoam"), words)) << entries;
    }
    EXPECT_FALSE(mri.has("postProcessing/mri/signal.csv"));

    Scan twoWays = excite(20) + excite(20) + Scan{lobe({100, 0, 0}, 1e-3, 4)};
    twoWays[0].gradient = {0.01, 0, 0};
    prepare(
        asDictionary(twoWays),
        R"(labels "whole.nii"; types { fat { label 1; } })");
    EXPECT_TRUE(refuses(mri.attempt("blochFoam"), "selects along another"));
}

TEST_F(TissueFiles, BadPhantomsAreRefused)
{
    mri.write("constant/m.nii", MapFile().bytes(labelAt));
    prepare(flash, "phantom \"p.json\";");
    const auto tissue = [](const std::string& entries)
    {
        return R"({"$schema": "nifti-phantom-v1", "tissues": {"a": {"density": "m.nii[0]")"
               + entries + "}}}";
    };
    for (const auto& [contents, words] : std::map<std::string, std::string>{
             {"{", "must be a JSON object"},
             {"[]", "must be a JSON object"},
             {R"({"tissues": {}})", "$schema"},
             {tissue(R"(, "T1": 900)"), "from 0 to 100 s"},
             {tissue(R"(, "T1": "m.nii")"), "name.nii.gz[index]"},
             {tissue(R"(, "T1": "m.nii[1]")"), "none with the index 1"},
             {tissue(R"(, "T2*": 1)"), "it is not known"},
             {tissue(R"(, "T2": [1, 2])"), "only B1+ and B1-"},
             {tissue(R"j(, "dB0": {"file": "m.nii[0]", "func": "exp(x)"})j"),
              "func may hold"},
             {tissue(R"j(, "dB0": {"file": "m.nii[0]", "func": "(x + 1"})j"),
              "func may hold"}})
    {
        mri.write("constant/p.json", contents);
        EXPECT_TRUE(refuses(mri.attempt("blochFoam"), words)) << contents;
    }
    mri.write(
        "constant/p.json",
        "\xEF\xBB\xBF" + tissue(R"(, "T2": 0.05, "B1+": [1, 0.5])"));
    EXPECT_TRUE(
        mri.run("blochFoam").says("the mean of the phantom's channels of B1+"));
}

TEST_F(TissueFiles, BlochSetupPutsATorsoAroundAVessel)
{
    makeMesh(
        flow, {{4e-3, 4e-3, 24e-3},
               {4, 4, 24},
               Cells::hexahedra,
               "1",
               {"wall", "wall", "patch"}});
    writeVectors(
        flow, "0/U", cellCentres(flow),
        [](const Triple&) {
            return Triple{0, 0, 0.1};
        });
    top.run("blochSetup flow body -body -voxel 1e-3 -fieldStrength 3");
    const Folder body = top / "body";
    const Outcome outcome = body.run("blochFoam; blochRecon");

    EXPECT_TRUE(Outcome({0, body.read(properties)}).says("coil7"));
    EXPECT_NEAR(figureAfter(outcome, "    flowRate  "), 1.6, 0.25);

    // The fat under the skin is brighter than the lungs, and air lies all
    // around
    const Volume magnitude =
        readNifti(body, "postProcessing/mri/images/magnitude.nii");
    const int middle = magnitude.size[1] / 2;
    double fat = 0;
    for (int i = 0; i < magnitude.size[0] / 6; ++i)
    {
        fat = std::max(fat, magnitude.at(i, middle));
    }
    EXPECT_GT(fat, 10 * magnitude.at(magnitude.size[0] * 3 / 10, middle));
    EXPECT_GT(fat, 8 * magnitude.at(0, middle));
    EXPECT_GT(fat, 8 * magnitude.at(magnitude.size[0] / 2, 0));
}

} // namespace
