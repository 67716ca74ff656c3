// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points in meshes that are far finer than the voxels, whose cells
// are joined into boxes; against spins on exact paths.

#include "Bench.H"
#include "Folder.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.2, 0.2};
const mri::Vec3 size{8e-3, 1e-3, 12e-3};

//- One layer of cells, with a wall of no thickness at x = 0
class TwinChannels : public BoxMesh
{
    std::vector<Face> faces_;

    //- The face of the box that each is
    std::vector<mri::Index> sources_;

public:
    TwinChannels(int nx, int nz) : BoxMesh(size, nx, 1, nz)
    {
        for (mri::Index n = 0; n < BoxMesh::nFaces(); ++n)
        {
            Face face = BoxMesh::face(n);
            if (face.area.x != 0 && std::abs(face.centre.x) < 1e-9)
            {
                faces_.push_back(
                    {face.neighbour, boundary, face.centre, -face.area});
                sources_.push_back(n);
                face.neighbour = boundary;
            }
            face.neighbour = face.area.y != 0 ? closed : face.neighbour;
            faces_.push_back(face);
            sources_.push_back(n);
        }
    }

    mri::Index nFaces() const override { return mri::sizeOf(faces_); }

    Face face(mri::Index face) const override { return faces_[face]; }

    std::vector<mri::Vec3> corners(mri::Index face) const override
    {
        return BoxMesh::corners(sources_[face]);
    }
};

//- The channels flow opposite ways. Each is a plug with layers of 0.1 mm at its
//  walls, which is a fifth of a box [m/s].
double speedAt(double x)
{
    const auto layer = [](double distance)
    { return 1 - std::exp(-distance / 1e-4); };
    return (x > 0 ? 0.2 : -0.1) * layer(std::abs(x))
           * layer(size.x / 2 - std::abs(x));
}

mri::FlowField twinFlow(const mri::Mesh& mesh)
{
    mri::FlowField field;
    for (mri::Index n = 0; n < mesh.nFaces(); ++n)
    {
        const mri::Mesh::Face face = mesh.face(n);
        field.flux.push_back(speedAt(face.centre.x) * face.area.z);
        field.walls.push_back(
            face.neighbour == mri::Mesh::boundary && face.area.x != 0
                ? mri::Wall::noSlip
                : mri::Wall::none);
    }
    for (mri::Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        field.velocity.push_back({0, 0, speedAt(mesh.centre(cell).x)});
    }
    return field;
}

//- Voxels of 1 mm, with a phase of pi for the faster channel
Scan oneLine()
{
    return excite(30, 0, 4e-3, 4e-4) + bipolar(0.2, 3e-4)
           + Scan{lobe({-500, 0, 0}, 2e-4), lobe({1000, 0, 0}, 4e-4, 12)};
}

//- Of the blood within a width about the middle wall
Signal exactSignal(double width)
{
    const auto velocity = [](double x) { return Triple{0, 0, speedAt(x)}; };
    return Channel{{width, size.y, size.z}, velocity, blood}.signal(
        oneLine(), 1e-5, 1e-4);
}

class Boxes : public testing::Test
{
protected:
    Bench bench{column(1, 1), oneLine(), blood};

    //- Of the latest scan
    double nBoxes = 0;

    //- Before each step, a live flow gets its next field from `solve`
    Signal scan(
        const mri::Mesh& mesh, const mri::Flow& flow,
        const std::function<double()>& solve = [] { return mri::unlimited; })
    {
        bench.numerics.echo = mri::EchoOn::points;
        bench.numerics.maxStates = 1;
        bench.numerics.boxSize = 5e-4;
        bench.signal.clear();
        mri::Scan scan(
            {mesh, bench.spins, bench.sequence, flow, bench.numerics},
            *bench.backend, bench.ranks);
        scan.sendTo(&bench);
        nBoxes = figureAfter({0, scan.echo().description()}, "points, in ");
        while (!scan.finished())
        {
            for (const double until = solve(); !scan.reached(until);)
            {
                scan.step(until);
            }
        }
        return bench.signal;
    }
};

TEST_F(Boxes, ServeThinWallLayersAndLumensThatTouch)
{
    const TwinChannels mesh(320, 96);
    const Signal signal =
        scan(mesh, mri::SteadyFlow([&] { return twinFlow(mesh); }));
    const double error = relativeError(signal, exactSignal(size.x));
    std::printf("%g boxes: %.2f %%\n", nBoxes, 100 * error);
    EXPECT_LT(error, 5e-3);
}

TEST_F(Boxes, FollowTheGridAndNotTheCells)
{
    bench.sequence =
        toSequence(excite(30, 0, 4e-3, 4e-4) + Scan{lobe({}, 1e-5, 1)});
    std::vector<double> counts;
    for (const int refinement : {1, 2})
    {
        const TwinChannels mesh(160 * refinement, 48 * refinement);
        scan(mesh, mri::SteadyFlow([&] { return twinFlow(mesh); }));
        counts.push_back(nBoxes);
    }
    EXPECT_LT(counts[0], 160 * 48 / 4);
    EXPECT_NEAR(counts[1] / counts[0], 1, 0.15);
}

TEST_F(Boxes, KeepZonesOfOtherSpinsApart)
{
    // The borders of the zone cut through boxes, and its outside is spoiled by
    // its T2
    const double width = 5.2e-3;
    const TwinChannels mesh(320, 96);
    for (mri::Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        const bool inZone = std::abs(mesh.centre(cell).x) < width / 2;
        bench.spins.T2.values.push_back(inZone ? blood.T2 : 1e-4);
    }
    const Signal signal =
        scan(mesh, mri::SteadyFlow([&] { return twinFlow(mesh); }));
    EXPECT_LT(relativeError(signal, exactSignal(width)), 5e-3);
}

TEST_F(Boxes, FollowALiveFlowAsTheyDoItsSnapshots)
{
    const TwinChannels mesh(160, 48);
    const auto fieldOf = [&](mri::Index step)
    {
        mri::FlowField field = twinFlow(mesh);
        const double factor = 1 + 0.01 * (step % 3);
        for (double& flux : field.flux)
        {
            flux *= factor;
        }
        for (mri::Vec3& velocity : field.velocity)
        {
            velocity = factor * velocity;
        }
        return field;
    };
    constexpr double deltaT = 4.1e-4;
    std::vector<double> times(8);
    for (std::size_t step = 0; step < times.size(); ++step)
    {
        times[step] = deltaT * static_cast<double>(step);
    }
    const Signal stored = scan(mesh, mri::SnapshotFlow(times, 0, fieldOf));

    mri::LiveFlow live;
    mri::Index step = 0;
    live.push(0, fieldOf(0));
    const auto solve = [&]
    {
        ++step;
        live.push(times.at(step), fieldOf(step));
        return times[step];
    };
    EXPECT_LT(relativeError(scan(mesh, live, solve), stored), 1e-6);
    EXPECT_GT(
        relativeError(
            scan(mesh, mri::SteadyFlow([&] { return fieldOf(0); })), stored),
        3e-3);
}

} // namespace
