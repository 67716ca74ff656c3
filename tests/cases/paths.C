// SPDX-License-Identifier: GPL-3.0-or-later

// Scheme paths on curved paths and with every kind of scan, and what it leaves
// to the mesh.

#include "WindingCase.H"
#include "smallScan.H"

using namespace oracle;
using namespace support;

namespace
{

const char* const paths = "scheme paths;";

class Paths : public WindingCase
{
protected:
    void expectRight(
        const char* name, const Scan& scan, const Signal& exact,
        const std::string& numerics = paths)
    {
        const double error = relativeError(run(scan, numerics), exact);
        std::printf(
            "%-14s true %5.2f %%, stated %4.1f %%\n", name, 100 * error,
            100 * statedError());
        EXPECT_TRUE(outcome.says("on a grid of")) << outcome.log;
        EXPECT_LT(error, 0.015) << name;
        EXPECT_LT(error, 2 * statedError() + 0.005) << name;
        EXPECT_LT(statedError(), 4 * error + 0.01) << name;
    }

    Signal reference(const Scan& scan) const
    {
        return channel.signal(scan, 162, 3.5e-5);
    }
};

TEST_F(Paths, AWindingJetOnEveryMeshAndInBothPrecisions)
{
    const Scan scan = phaseContrast();
    const Signal exact = reference(scan);
    makeFlow(Cells::tetrahedra, 1e-3);
    expectRight("tetrahedra", scan, exact);
    makeFlow(Cells::polyhedra, 1e-3);
    expectRight("polyhedra", scan, exact);

    // Their faces are warped, and ranks list them in another order
    const Signal alone = mri.signal();
    decompose(mri, 2, 0);
    mri.run(onRanks(2) + "blochFoam -parallel");
    EXPECT_LT(relativeError(mri.signal(), alone), 5e-4);

    makeFlow(Cells::hexahedra, 1e-3);
    expectRight("hexahedra", scan, exact);
    const Signal inDouble = mri.signal();
    const double change =
        relativeError(run(scan, cat(paths, "precision single;")), inDouble);
    EXPECT_LT(change, 1e-5);
    EXPECT_GT(change, 0);
}

//- Only a train of 16 pulses or more counts as spoiled
TEST_F(Paths, CoastThroughWeakPulsesInAJetThatAccelerates)
{
    channel.peak = 0.15;
    channel.growth = 25;
    const Scan scan = phaseContrast(1e-3, false, 20);
    makeFlow(Cells::hexahedra, 5e-4, "empty");
    writeVelocity(0.125);
    expectRight("coasting", scan, reference(scan));
}

TEST_F(Paths, SpinEchoesInAFlowThatAccelerates)
{
    channel.peak = 0.15;
    channel.growth = 25;
    Scan scan = excite(90, 0, 4e-3) + Scan{{1e-3}};
    for (int echo = 0; echo < 3; ++echo)
    {
        scan = scan
               + Scan{
                   lobe({0, 0, 600}, 5e-4), selective(150, 90, 8e-3, 1e-3),
                   lobe({-500, 0, 600}, 5e-4), lobe({1000, 0, 0}, 1.5e-3, 12),
                   lobe({-500, 0, 0}, 5e-4)};
    }
    makeFlow(Cells::hexahedra, 5e-4, "empty");
    writeVelocity(0.0625);

    // The usual lattice would add 1 %, as it does for the mesh
    expectRight(
        "spin echoes", scan, reference(scan),
        cat(paths, "pointsPerVoxel 400;"));
}

TEST_F(Paths, BalancedSsfpOffResonance)
{
    channel.peak = 0.2;
    channel.tissue = {1.2, 0.1, 45};
    Scan scan;
    for (int n = 0; n < 24; ++n)
    {
        const Scan pulse = excite(40, 180.0 * (n % 2), 4e-3);
        scan = scan + pulse
               + Scan{
                   lobe({-500, 0, 0}, 4e-4),
                   lobe({1000, 0, 0}, 8e-4, 12, 180.0 * (n % 2)),
                   lobe({-500, 0, 0}, 4e-4), pulse.back()};
    }
    makeFlow(Cells::hexahedra, 5e-4, "empty");
    expectRight("balanced", scan, reference(scan));
}

class PathsIn : public SmallScan
{
protected:
    void writeWith(
        const std::string& numerics, const std::string& sequence = flash,
        const std::string& flowEntries = "type steady;") const
    {
        writeMri(
            mri, sequence, {}, "case \"../flow\"; " + flowEntries, numerics);
    }

    //- Run once with paths and once with linearUpwind, after the same edit
    double
    differenceFromMesh(const std::string& entries, Outcome& outcome) const
    {
        std::vector<Signal> signals;
        for (const char* scheme : {"scheme linearUpwind;", paths})
        {
            writeWith(scheme, cat(flash, "dummies 12;"));
            mri.replace(properties, "numerics", entries + " numerics");
            outcome = mri.run("blochFoam");
            signals.push_back(mri.signal());
        }
        return relativeError(signals[1], signals[0]);
    }
};

TEST_F(PathsIn, EntriesThatDoNotGoWithThemAreRefusedByName)
{
    for (const auto& [numerics, words] :
         {std::pair{"scheme paths; frame laboratory;", "frame' does not go"},
          {"scheme paths; echo cells;", "echo' does not go"},
          {"scheme paths; timeScheme RK54;", "timeScheme' does not go"},
          {"scheme paths; gridSize 1e-6;", "gridSize' is too small"},
          {"scheme paths; particlesPerVoxel 0;", "particlesPerVoxel' must be"},
          {"gridSize 1e-4;", "use scheme paths"},
          {"checkHistory perhaps;", "checkHistory' cannot be"}})
    {
        writeWith(numerics);
        EXPECT_TRUE(refuses(mri.attempt("blochFoam"), words));
    }
}

TEST_F(PathsIn, TheMeshTakesOverAndThePlanSaysWhy)
{
    const auto expectOnMesh = [&](const char* reason,
                                  const std::string& sequence,
                                  const char* flowType)
    {
        writeWith("scheme linearUpwind;", sequence, flowType);
        mri.run("blochFoam");
        const Signal onMesh = mri.signal();
        writeWith(paths, sequence, flowType);
        const Outcome outcome = mri.run("blochFoam");
        EXPECT_TRUE(
            outcome.says(cat("linearUpwind in place of paths, since ", reason)))
            << outcome.log;
        EXPECT_EQ(relativeError(mri.signal(), onMesh), 0) << reason;
    };
    expectOnMesh("nothing flows", flash, "type none;");
    expectOnMesh(
        "samples are taken during a pulse",
        asDictionary({{1e-3, {}, 30, 0, 0, 4}}), "type steady;");

    writeVectors(
        mri, "0/M", std::vector<Triple>(16),
        [](const Triple&) {
            return Triple{0, 0, -1};
        });
    expectOnMesh("M starts from a field", flash, "type steady;");

    top.run("rm -r mri/0 flow/constant/polyMesh");
    makeMesh(
        flow, {{4e-3, 4e-3, 8e-3},
               {2, 2, 4},
               Cells::hexahedra,
               "1",
               {"patch", "patch", "cyclic"}});
    expectOnMesh("the mesh is periodic", flash, "type steady;");
    EXPECT_TRUE(mri.run("blochFoam").says("history not checked"));
}

TEST_F(PathsIn, SamplesBeforeTheFirstPulseAreZero)
{
    writeWith(
        paths,
        asDictionary({lobe({}, 1e-4, 2), {1e-6, {}, 90}, lobe({}, 1e-6, 1)}));
    mri.run("blochFoam");
    EXPECT_LT(relativeError(mri.signal(), {0, 0, {0, 128e-9}}), 1e-3);
}

TEST_F(PathsIn, TissueEffectsAndAnAgentActAsOnAFineMesh)
{
    top.run("rm -r flow/constant/polyMesh");
    makeMesh(flow, {{4e-3, 4e-3, 16e-3}, {2, 2, 96}});
    writeVectors(
        flow, "0/U", std::vector<Triple>(384),
        [](const Triple&) {
            return Triple{0, 0, 0.3};
        });
    Outcome outcome;
    EXPECT_LT(differenceFromMesh("", outcome), 0.005);
    const Signal plain = mri.signal();
    for (const char* entries :
         {"tissue { T1 0.8; T2 0.05; }",
          "contrast { r1 4; r2 200; inflow table ((0 0) (0.1 20)); }",
          "scanner { fieldStrength 0.05; concomitantFields yes; isocentre (0.1 "
          "0 0.1); }"})
    {
        EXPECT_LT(differenceFromMesh(entries, outcome), 0.01) << entries;
        EXPECT_TRUE(outcome.says("on a grid of")) << outcome.log;
        EXPECT_GT(relativeError(mri.signal(), plain), 0.05) << entries;
    }
}

TEST(PathsLive, ASolversScanIsThatOfItsSnapshotsAndResumes)
{
    const Scratch top;
    const Folder live = top / "live";
    makePulsingChannel(
        live, "endTime 0.03; deltaT 5e-4; writeControl timeStep; writeInterval "
              "1; writePrecision 12;\n"
              "functions { mri { type bloch; libs (\"libblochFoam.so\"); "
              "startTime 0; } }");
    const std::string sequence = asDictionary(shortScan(5));
    const char* const extended = "extend 0.004;";
    writeMri(live, sequence, {1.5, 0.2}, extended, paths);
    top.run("cp -r live broken");
    EXPECT_TRUE(live.run("icoFoam").says("on a grid of"));

    const Folder stored = top / "stored";
    writeSystem(stored);
    writeMri(
        stored, sequence, {1.5, 0.2},
        cat("type transient; case \"../live\"; ", extended), paths);

    // Each write ends a move of the particles. In this sharp pulse of flow,
    // moves of the usual length would change the signal by 0.4 %.
    stored.replace(
        "system/controlDict", "writeInterval 1000", "writeInterval 5e-4");
    stored.run("blochFoam");
    EXPECT_LT(relativeError(stored.signal(), live.signal()), 0.003);

    const Folder broken = top / "broken";
    broken.run(
        "sed -i 's/endTime 0.03/endTime 0.012/' system/controlDict; icoFoam; "
        "sed -i 's/endTime 0.012/endTime 0.03/; s/startFrom "
        "startTime/startFrom "
        "latestTime/' system/controlDict; icoFoam");
    EXPECT_LT(relativeError(broken.signal(), live.signal()), 1e-4);
}

} // namespace
