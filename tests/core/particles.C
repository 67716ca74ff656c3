// SPDX-License-Identifier: GPL-3.0-or-later

// What particles make of a mesh's walls and cells, and how often they read a
// flow.

#include "Bench.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

constexpr double halfWidth = 3e-3;

BoxMesh ductMesh(int across)
{
    return {{2 * halfWidth, 2 * halfWidth, 0.012}, across, across, 2 * across};
}

//- A square duct, scanned with paths for so many pulses 5 ms apart. Only the
//  last few are read.
std::unique_ptr<Bench> duct(int nPulses)
{
    Scan scan;
    for (int n = 0; n < nPulses; ++n)
    {
        scan = scan + excite(30, 0, 4e-3)
               + Scan{
                   lobe({300, 0, 0}, 1e-3, n + 4 < nPulses ? 0 : 8),
                   lobe({0, 0, 2000}, 3e-3)};
    }
    auto bench = std::make_unique<Bench>(ductMesh(6), scan, Tissue{1, 0.005});
    bench->numerics.scheme = mri::Scheme::paths;
    bench->numerics.echo = mri::EchoOn::points;
    bench->numerics.gridSize = 7e-4;
    bench->numerics.particlesPerVoxel = 8;
    bench->numerics.pointsPerVoxel = 12;
    bench->numerics.maxStates = 1;
    return bench;
}

//- Its walls have no slip, but for so many faces
mri::FlowField flowIn(const BoxMesh& mesh, double peak, int nSlipping = 0)
{
    const auto velocity = [peak](const mri::Vec3& r)
    {
        const auto across = [](double x)
        { return 1 - std::pow(x / halfWidth, 2); };
        return mri::Vec3{0, 0, peak * across(r.x) * across(r.y)};
    };
    mri::FlowField field;
    for (mri::Index n = 0; n < mesh.nFaces(); ++n)
    {
        const mri::Mesh::Face face = mesh.face(n);
        field.flux.push_back(dot(velocity(face.centre), face.area));
        const bool isWall =
            face.neighbour == mri::Mesh::boundary && face.area.z == 0;
        field.walls.push_back(
            !isWall           ? mri::Wall::none
            : nSlipping-- > 0 ? mri::Wall::slip
                              : mri::Wall::noSlip);
    }
    for (mri::Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        field.velocity.push_back(velocity(mesh.centre(cell)));
    }
    return field;
}

TEST(Particles, OneStrayFaceWithSlipChangesNothingFarFromIt)
{
    const auto signalWith = [](int nSlipping)
    {
        // With fewer particles, their scatter would be as large as the limit
        const auto bench = duct(24);
        bench->numerics.particlesPerVoxel = 24;
        bench->flow = std::make_unique<mri::SteadyFlow>(
            [&] { return flowIn(bench->mesh, 0.2, nSlipping); });
        return bench->run().signal;
    };
    const Signal usual = signalWith(0);
    EXPECT_LT(relativeError(signalWith(1), usual), 2e-3);
    EXPECT_GT(relativeError(signalWith(1000), usual), 1e-2);
}

//- Fine cells could resolve this spoiler's states, but the points cannot
TEST(Particles, FinerCellsBringNoSpoiledStateIntoTheSignal)
{
    Scan scan;
    for (int n = 0; n < 12; ++n)
    {
        scan = scan + excite(30, 58.5 * n * n, 5e-3)
               + Scan{
                   lobe({-500, 0, 0}, 5e-4),
                   lobe({1000, 0, 0}, 1e-3, n < 8 ? 0 : 16),
                   lobe({-500, 0, 1400}, 2e-3)};
    }
    const auto signalOn = [&](int across)
    {
        Bench bench(ductMesh(across), scan, Tissue{1, 0.25});
        bench.numerics.scheme = mri::Scheme::paths;
        bench.numerics.echo = mri::EchoOn::points;
        bench.numerics.checksHistory = false;
        bench.flow = std::make_unique<mri::SteadyFlow>(
            [&] { return flowIn(bench.mesh, 0.1); });
        return bench.run().signal;
    };
    EXPECT_LT(relativeError(signalOn(24), signalOn(6)), 0.012);
}

TEST(Particles, AHistoryThatRepeatsWithEveryPulseIsNotTakenAsSettledAtOnce)
{
    const auto signalWith = [](mri::HistoryPlay history)
    {
        const auto bench = duct(120);
        bench->numerics.history = history;
        bench->flow = std::make_unique<mri::SteadyFlow>(
            [&] { return flowIn(bench->mesh, 0.05); });
        return bench->run().signal;
    };
    EXPECT_LT(
        relativeError(
            signalWith(mri::HistoryPlay::reuse),
            signalWith(mri::HistoryPlay::full)),
        0.02);
}

TEST(Particles, TheHistoryItsCheckAndTheEchoShareOneReadingOfEachSnapshot)
{
    // The samples come in the third beat
    const auto bench = duct(36);
    std::vector<int> nReadings(6);
    bench->flow = std::make_unique<mri::SnapshotFlow>(
        std::vector{0.0, 0.01, 0.02, 0.03, 0.04, 0.05}, 0.06,
        [&](mri::Index snapshot)
        {
            ++nReadings[snapshot];
            return flowIn(bench->mesh, 0.1 + 0.02 * snapshot);
        });
    bench->run();

    // The other is for the survey of the flow, which comes before all else
    EXPECT_EQ(nReadings, std::vector(6, 2));
}

} // namespace
