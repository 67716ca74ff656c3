// SPDX-License-Identifier: GPL-3.0-or-later

// Meshes that move, against spins on exact paths.

#include "foamCases.H"
#include "movingVessels.H"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>

using namespace oracle;
using namespace oracle::movingVessel;
using namespace support;

namespace
{

const char* const properties = "constant/mriProperties";
const char* const transient = "type transient; case \"../flow\";";

class MovingWalls : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";
    const Tissue blood{1.2, 0.05};

    //- Of the latest run()
    Outcome outcome;

    static std::vector<Triple>
    pointsIn(const Folder& folder, const std::string& time)
    {
        std::string text = folder.read(time + "/polyMesh/points");
        text.erase(0, text.find('(', text.find('}')));
        std::replace_if(
            text.begin(), text.end(),
            [](char c) { return c == '(' || c == ')'; }, ' ');
        std::istringstream in(text);
        std::vector<Triple> points;
        for (Triple r; in >> r[0] >> r[1] >> r[2];)
        {
            points.push_back(r);
        }
        return points;
    }

    void makeFlow(const Motion& motion, int nCore = 8, int nAlong = 24)
    {
        writeSystem(flow);
        flow.write(
            "system/blockMeshDict",
            Folder(std::getenv("BLOCH_DIR"))
                .read("tutorials/common/flowCase/system/blockMeshDict"));
        flow.write(
            "system/tube",
            cat("radius ", radius, "; inlet ", -length / 2, "; outlet ",
                length / 2, "; nCore ", nCore, "; nRing ", nCore / 2,
                "; nAlong ", nAlong, ';'));
        flow.run("blockMesh");
        const std::vector<Triple> centres = cellCentres(flow);
        const std::vector<Triple> points = pointsIn(flow, "constant");
        for (int snapshot = 0; snapshot < 32; ++snapshot)
        {
            const double time = snapshot * period / 32;
            const std::string name = testing::PrintToString(time);
            writeVectors(
                flow, name + "/U", centres,
                [&](const Triple& r)
                { return motion.velocity(motion.mesh(r, time), time); },
                openBoundary + motion.boundary);
            std::string list = cat(points.size(), "\n(\n");
            for (const Triple& point : points)
            {
                list += vec(motion.mesh(point, time)) + '\n';
            }
            if (snapshot > 0)
            {
                flow.writeFoam(
                    name + "/polyMesh/points", list + ')', "vectorField");
            }
        }
    }

    //- RF-spoiled phase contrast with voxels of 1 mm, through most of a period
    static Scan phaseContrast(int nRepetitions = 12)
    {
        Scan scan;
        for (int n = 0; n < nRepetitions; ++n)
        {
            const double phase = std::fmod(117.0 * n * (n + 1) / 2, 360);
            const double line = 60.0 * (n % 3 - 1);
            scan = scan + excite(20, phase, 4e-3) + bipolar(n % 2 ? 0.8 : -0.8)
                   + Scan{
                       lobe({-500, line, 0}, 4e-4),
                       lobe({1000, 0, 0}, 8e-4, 12, phase),
                       lobe({-500, -line, 1000}, 1.3e-3)};
        }
        return scan;
    }

    Signal run(const Scan& scan, const std::string& numerics)
    {
        writeMri(
            mri, asDictionary(scan), blood,
            cat(transient, " period ", period, ';'), numerics);
        outcome = mri.run("blochFoam");
        return mri.signal();
    }

    void expectExact(const Motion& motion, double lowest, double highest)
    {
        makeFlow(motion);
        const Signal exact =
            exactSignal(motion, phaseContrast(), blood, lowest, highest);
        for (const auto& [echo, limit] :
             {std::pair{"points", 0.02},
              {"points; boxSize 1.2e-3", 0.02},
              {"points; scheme paths", 0.02},
              {"cells", 0.06}})
        {
            const double error = relativeError(
                run(phaseContrast(),
                    cat("scheme linearUpwind; maxStates 15; echo ", echo, ';')),
                exact);
            std::printf("echo %s: %.2f %%\n", echo, 100 * error);
            EXPECT_LT(error, limit) << echo;
            EXPECT_EQ(
                outcome.says(" boxes of up to "),
                std::strstr(echo, "boxSize") != nullptr)
                << outcome.log;
        }
    }

    void expectRefusal(const std::string& words) const
    {
        const Outcome refusal = mri.attempt("blochFoam");
        EXPECT_EQ(refusal.status, 1);
        EXPECT_PRED_FORMAT2(testing::IsSubstring, words, refusal.log);
    }
};

TEST_F(MovingWalls, ASwellingTube)
{
    expectExact(swellingTube(), -0.028, 0.008);
}

TEST_F(MovingWalls, AContractingChamber)
{
    expectExact(contractingChamber(), -0.012, 0.012);
}

TEST_F(MovingWalls, NothingCrossesAWallAndMIsWrittenInPlace)
{
    // Whatever came through the wall would bring Mz = 1
    const Motion motion = contractingChamber();
    makeFlow(motion, 4, 8);
    writeMri(
        mri, asDictionary({{0.067}}), {1e20, 1e20}, transient,
        "scheme linearUpwind;");
    writeVectors(
        mri, "0/M", cellCentres(flow),
        [](const Triple&) {
            return Triple{0, 0, 0.5};
        },
        "\".*\" { type fixedValue; value uniform (0 0 1); } outlet { type "
        "fixedValue; value uniform (0 0 0.5); }");
    mri.run("blochFoam; blochFoam");
    const std::vector<Triple> M = mri.finalM();
    EXPECT_LT(
        largestDifference(M, std::vector<Triple>(M.size(), {0, 0, 0.5})),
        1e-12);

    std::vector<Triple> moved = pointsIn(flow, "constant");
    std::transform(
        moved.begin(), moved.end(), moved.begin(),
        [&](const Triple& r) { return motion.mesh(r, 0.067); });
    EXPECT_LT(largestDifference(pointsIn(mri, "0.067"), moved), 5e-6);
}

TEST_F(MovingWalls, RanksARestartAndReuseChangeLittle)
{
    makeFlow(swellingTube(), 4, 12);
    const std::string numerics = "maxStates 5; pointsPerVoxel 12;";
    writeSystem(mri);
    mri.replace(
        "system/controlDict", "runTime; writeInterval 1000",
        "runTime; writeInterval 0.0117");
    const Signal whole = run(phaseContrast(5), numerics);
    mri.run("rm -r 0.025; sed -i 's/startFrom startTime/startFrom latestTime/' "
            "system/controlDict; blochFoam");
    EXPECT_LT(relativeError(mri.signal(), whole), 1e-9);

    // With the flow whole, and then only in parts
    writeSystem(mri);
    const Signal serial = run(phaseContrast(5), numerics);
    mri.run("rm -r 0.*");
    decompose(mri, 2, 0);
    mri.run(onRanks(2) + " blochFoam -parallel; rm -r processor*");
    EXPECT_LT(relativeError(mri.signal(), serial), 1e-7);
    decompose(flow, 2);
    mri.run(onRanks(2) + " blochFoam -parallel; rm -r processor*");
    EXPECT_LT(relativeError(mri.signal(), serial), 1e-7);
    for (const std::string& time : flow.timesWith("polyMesh/points"))
    {
        // As a solver in parallel leaves them, and decomposePar does not
        const std::vector<Triple> points = pointsIn(flow, time);
        for (const char* part : {"processor0/", "processor1/"})
        {
            std::string places =
                flow.read(cat(part, "constant/polyMesh/pointProcAddressing"));
            std::istringstream in(
                places.erase(0, places.find('(', places.find('}')) + 1));
            std::string list;
            for (std::size_t place = 0; in >> place;)
            {
                list += vec(points.at(place)) + '\n';
            }
            flow.writeFoam(
                part + time + "/polyMesh/points", '(' + list + ')',
                "vectorField");
        }
    }
    flow.run("rm -r 0.*");
    for (const std::string& command :
         {std::string("blochFoam"), onRanks(2) + " blochFoam -parallel"})
    {
        mri.run(command);
        EXPECT_LT(relativeError(mri.signal(), serial), 1e-7) << command;
    }

    // 48 repetitions are three periods of the flow
    const Scan beats = phaseContrast(48 * 4);
    const Signal full = run(beats, numerics);
    writeMri(
        mri, asDictionary(beats), blood,
        cat(transient, " period ", period, ';'), numerics + "history reuse;");
    EXPECT_TRUE(mri.run("blochFoam").says("played for "));
    EXPECT_LT(relativeError(mri.signal(), full), 0.005);
}

TEST_F(MovingWalls, TissueGivesWayAndTheLumenIsMeasuredInPlace)
{
    makeFlow(swellingTube(), 6, 12);
    // At the tube's widest and narrowest. Its volume stays the same, but one
    // turn of phase across the box tells its width.
    const double cycles = 1 / 0.012;
    const Scan shot{
        {1e-5, {}, 90}, lobe({cycles, 0, 0}, 1e-4), lobe({}, 1e-6, 1)};
    const Scan scan = Scan{{0.02}} + shot + Scan{{0.04}} + shot;
    Signal exact;
    for (const double time : {0.02, 0.06})
    {
        const double phase = 2 * pi * cycles * radius * widthAt(time);
        exact.emplace_back(
            0, -pi * radius * radius * length * 2 * j1(phase) / phase
                   * std::exp(-1.055e-4 / 2e-3));
    }
    for (const char* echo : {"points", "cells"})
    {
        writeMri(
            mri, asDictionary(scan), {1, 1e-3}, transient,
            cat("echo ", echo, ';'));
        mri.replace(properties, "spins {", "spins { M0 0;");
        mri.write(
            properties, mri.read(properties)
                            + "\ntissue { T1 2e-3; T2 2e-3; size (0.012 0.012 "
                              "0.04); cellSize (0.001 0.002 0.002); }\n");
        mri.run("blochFoam");
        EXPECT_LT(relativeError(mri.signal(), exact), 0.025) << echo;
    }

    top.run("rm -r mri; blochSetup flow mri -period 0.08 -cardiacPhases 4 "
            "-centre '(0 0 0)' -voxel 1e-3 -venc 0.7; blochFoam -case mri; "
            "blochRecon -case mri");
    const auto rows = mri.table("postProcessing/mri/images/vessels.csv");
    ASSERT_EQ(rows.size(), 4U);
    for (const std::vector<double>& row : rows)
    {
        // The flow rate through the middle stays the same as the lumen changes
        const double rate = 0.15 * pi * radius * radius;
        EXPECT_NEAR(row[7] / rate, 1, 0.04) << row[5];
        EXPECT_NEAR(row[6] / rate, 1, 0.1) << row[5];
    }
}

TEST_F(MovingWalls, WhatCannotBeFollowedIsRefusedByName)
{
    makeFlow(contractingChamber(), 2, 4);
    const auto write = [&](const std::string& flowEntries,
                           const char* numerics = "") {
        writeMri(mri, asDictionary(shortScan(2)), blood, flowEntries, numerics);
    };
    write("type steady; case \"../flow\";");
    expectRefusal("must be transient");
    write(transient, "scheme dG;");
    expectRefusal("needs a mesh at rest");
    write(transient);

    const std::string points = flow.read("0.005/polyMesh/points");
    flow.run("sed -i -E 's/^\\((\\S+) (\\S+) (\\S+)\\)$/(\\2 \\1 \\3)/' "
             "0.005/polyMesh/points");
    expectRefusal("inside out");
    flow.writeFoam("0.005/polyMesh/points", "1((0 0 0))", "vectorField");
    expectRefusal("change of topology");
    flow.write("0.005/polyMesh/points", points);

    for (const auto& [type, words] :
         {std::pair{"dynamicRefineFvMesh", "change of topology"},
          {"dynamicOversetFvMesh", "overset"}})
    {
        flow.writeFoam(
            "constant/dynamicMeshDict", cat("dynamicFvMesh ", type, ';'));
        expectRefusal(words);
    }
    flow.run("rm constant/dynamicMeshDict; sed -i '0,/type *patch;/s//type "
             "cyclicAMI;/' constant/polyMesh/boundary");
    expectRefusal("Sliding interfaces");
}

TEST(LiveWalls, TheTutorialsSolverGivesTheSignalOfItsSnapshots)
{
    const Scratch top;
    const Folder flow = top / "flow";
    const Folder mri = top / "mri";
    top.run(
        "cp -r "
        "\"$BLOCH_DIR\"/tutorials/pulsatingWall/flow/{0,constant,system} flow");
    flow.replace("system/controlDict", "0.8;", "0.134;");
    flow.replace(
        "system/controlDict", "writeInterval   5;",
        "writeInterval 1; functions { mri { type bloch; libs "
        "(\"libblochFoam.so\"); startTime 0.05; } }");
    for (const Folder& folder : {flow, mri})
    {
        writeMri(
            folder,
            "type phaseContrast; flipAngle 15; sliceThickness 0.004; "
            "fieldOfView 0.012; matrix (12 8); venc 0.6; TR 0.0052;",
            {1.4, 0.25}, cat(transient, " startTime 0.05;"),
            "scheme linearUpwind; maxStates 7; pointsPerVoxel 24;");
    }
    flow.run("blockMesh; pimpleFoam; blochRecon");
    mri.run("blochFoam");
    const Signal stored = mri.signal();
    RecordProperty(
        "difference",
        testing::PrintToString(relativeError(flow.signal(), stored)));
    EXPECT_LT(relativeError(flow.signal(), stored), 1e-3);

    // The mesh's flux can be derived, and so can the whole flux
    flow.run("rm 0.*/meshPhi");
    EXPECT_LT(
        relativeError((mri.run("blochFoam"), mri.signal()), stored), 1e-3);
    flow.run("rm 0.*/phi");
    EXPECT_LT(
        relativeError((mri.run("blochFoam"), mri.signal()), stored), 0.01);
}

} // namespace
