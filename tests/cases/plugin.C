// SPDX-License-Identifier: GPL-3.0-or-later

// The function object behaves as OpenFOAM's own do.

#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

using Times = std::vector<std::string>;

class Plugin : public testing::Test
{
protected:
    Scratch top;
    Folder live = top / "live";

    //- The flow is written every 4 ms, and the scan lasts until 13.5 ms or so
    void make(const std::string& functions) const
    {
        top.run("rm -rf live/*");
        makePulsingChannel(
            live, "endTime 0.012; deltaT 5e-4; writeControl timeStep; "
                  "writeInterval 8;\nfunctions\n{\n"
                      + functions + "\n}");
        writeMri(live, asDictionary(shortScan()), {1.5, 0.2}, "");
    }

    static std::string
    scan(const std::string& entries, const char* name = "mri")
    {
        return cat(
            name, " { type bloch; libs (\"libblochFoam.so\"); ", entries,
            " }\n");
    }
};

TEST_F(Plugin, WritesItsFieldWhenAskedAndItsCheckpointWithTheFlow)
{
    make(scan(""));
    live.run("pimpleFoam");
    const Signal signal = live.signal();
    EXPECT_EQ(live.timesWith("M"), (Times{"0.004", "0.008", "0.012"}));

    for (const auto& [entries, times] :
         std::vector<std::pair<std::string, Times>>{
             {"writeControl timeStep; writeInterval 10;", {"0.005", "0.01"}},
             {"writeInterval 10;", {"0.005", "0.01"}},
             {"writeControl runTime; writeInterval 0.0055;",
              {"0.0055", "0.011"}},
             {"writeControl writeTime; writeInterval 2;", {"0.008"}},
             {"writeControl none;", {}}})
    {
        make(scan(entries));
        live.run("pimpleFoam");
        EXPECT_EQ(live.timesWith("M"), times) << entries;
        EXPECT_EQ(live.timesWith("bloch/checkpoint"), (Times{"0.008", "0.012"}))
            << entries;
        EXPECT_EQ(live.signal(), signal) << entries;
    }
}

TEST_F(Plugin, WithNoLogOnlyWarningsAreShown)
{
    make(scan("log no; startTime 0.005;"));
    const Outcome quiet = live.run("pimpleFoam");
    make(scan("startTime 0.005;"));
    const Outcome usual = live.run("pimpleFoam");
    for (const char* words : {"Plan", "Accuracy", "The signal is in"})
    {
        EXPECT_FALSE(quiet.says(words)) << words;
        EXPECT_TRUE(usual.says(words)) << words;
    }
    EXPECT_TRUE(quiet.says("Warning: the scan lasts until"));
}

TEST_F(Plugin, ProbesAndSurfacesSampleTheField)
{
    make(
        scan("")
        + "points { type probes; libs (\"libsampling.so\"); fields (M); "
          "probeLocations ((0.00025 0 0.00025)); }\n"
          "cut { type surfaces; libs (\"libsampling.so\"); fields (M); "
          "writeControl writeTime; surfaceFormat raw; interpolationScheme "
          "cell; "
          "surfaces ( middle { type cuttingPlane; planeType pointAndNormal; "
          "pointAndNormalDict { point (0 0 0.00025); normal (0 0 1); } "
          "interpolate false; } ); }");
    live.replace("system/controlDict", "binary", "ascii");
    live.run("pimpleFoam");

    // The probe lies in cell 4 of row 12
    const Triple written = live.vectors("0.008/M").at(4 + 8 * 12);
    ASSERT_GT(std::hypot(written[0], written[1]), 0.01);
    std::istringstream row(
        live.run("tr -d '()' <postProcessing/points/0/M | "
                 "awk '($1 - 0.008)^2 < 1e-20 { print $2, $3, $4 }'")
            .log);
    Triple probed{};
    row >> probed[0] >> probed[1] >> probed[2];
    EXPECT_LT(largestDifference({probed}, {written}), 1e-12);

    const Outcome nearest = live.run(cat(
        "awk '!/^#/ && ($6 - ", written[2],
        ")^2 < 1e-20 { print \"found\" }' postProcessing/cut/0.008/*M*.raw"));
    EXPECT_TRUE(nearest.says("found"));
}

TEST_F(Plugin, TwoScansRunAndResumeAsEachWouldAlone)
{
    const auto addSecond = [this]
    {
        live.writeFoam("constant/fat", "spins { T1 0.3; T2 0.08; }");
        live.writeFoam(
            "constant/image", "type flash; flipAngle 10; sliceThickness 0.004; "
                              "fieldOfView 0.012; matrix (8 2);");
    };
    const std::string second =
        scan("field M2; properties fat; sequence image; output two;", "other");
    const auto secondSignal = [this]
    { return live.table("postProcessing/two/signal.csv"); };
    make(scan(""));
    live.run("pimpleFoam");
    const Signal firstAlone = live.signal();
    make(second);
    addSecond();
    live.run("pimpleFoam");
    const auto secondAlone = secondSignal();
    ASSERT_EQ(secondAlone.size(), 16U);

    make(scan("") + second);
    addSecond();
    live.run("pimpleFoam");
    EXPECT_EQ(live.signal(), firstAlone);
    EXPECT_EQ(secondSignal(), secondAlone);
    EXPECT_TRUE(live.has("0.004/M") && live.has("0.004/M2"));
    live.run("blochRecon -scan two");
    EXPECT_TRUE(live.has("postProcessing/two/images/image.pvd"));
    EXPECT_TRUE(
        live.attempt("blochRecon -scan three").says("there are: mri, two"));

    const Outcome resumed =
        live.run("rm -r 0.012; pimpleFoam | grep -c Resuming");
    EXPECT_TRUE(resumed.says("2")) << resumed.log;
    EXPECT_LT(relativeError(live.signal(), firstAlone), 1e-7);
}

TEST_F(Plugin, NamesThatClashAreRefused)
{
    for (const auto& [functions, words] :
         {std::pair{scan("") + scan("output two;", "other"), "but M is taken"},
          {scan("") + scan("field M2;", "other"),
           "postProcessing/mri is taken"},
          {scan("field U;"), "but U is taken"},
          {scan("output \"a/b\";"), "must be a plain name"}})
    {
        make(functions);
        const Outcome outcome = live.attempt("pimpleFoam");
        EXPECT_TRUE(outcome.status == 1 && outcome.says(words)) << outcome.log;
    }
}

TEST_F(Plugin, IncludeFuncFindsIt)
{
    make(scan("startTime 0.001;"));
    live.run("pimpleFoam");
    const Signal signal = live.signal();
    ASSERT_FALSE(signal.empty());

    make("#includeFunc bloch(startTime=0.001,field=spins)");
    live.run("pimpleFoam; blochSequence");
    EXPECT_EQ(live.signal(), signal);
    EXPECT_TRUE(live.has("0.004/spins"));
}

} // namespace
