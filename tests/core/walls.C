// SPDX-License-Identifier: GPL-3.0-or-later

// Where the fluid ends, for walks through its cells and for the points' sums.

#include "Bench.H"
#include "hostFormulas.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

TEST(Walls, StopAWalkBetweenCellsThatShareABentPairOfFaces)
{
    // Beside the bend, each cell's planes put the place in the other cell
    const mri::Vec3 upper{0.96, 0.28, 0};
    const mri::Vec3 lower{0.96, -0.28, 0};
    const mri::PathFace wall{{0, 1, 0}, 1, mri::PathFace::wall};
    const std::vector<mri::PathFace> faces{{upper, 0, 1},  {lower, 0, 1},
                                           wall,           {-upper, 0, 0},
                                           {-lower, 0, 0}, wall};
    const std::vector<mri::Index> faceStart{0, 3, 6};
    const mri::onHost::Walk walk(
        {nullptr, faceStart.data(), faces.data()}, {-0.1, 0.2, 0}, 0,
        {0, 2, 0});
    EXPECT_GE(walk.wall, 0);
    EXPECT_NEAR(walk.place.y, 1, 1e-5);
}

const mri::Vec3 size{12e-3, 5e-3, 6e-3};

mri::Vec3 turnedAboutZ(const mri::Vec3& r, double angle)
{
    return {
        std::cos(angle) * r.x - std::sin(angle) * r.y,
        std::sin(angle) * r.x + std::cos(angle) * r.y, r.z};
}

//- A duct whose walls cross the lattice of points
class TurnedDuct : public BoxMesh
{
public:
    static constexpr double angle = 0.5;

    TurnedDuct() : BoxMesh(size, 12, 5, 6) {}

    mri::Vec3 centre(mri::Index cell) const override
    {
        return turnedAboutZ(BoxMesh::centre(cell), angle);
    }

    Face face(mri::Index number) const override
    {
        Face face = BoxMesh::face(number);
        face.centre = turnedAboutZ(face.centre, angle);
        face.area = turnedAboutZ(face.area, angle);
        return face;
    }

    std::vector<mri::Vec3> corners(mri::Index face) const override
    {
        std::vector<mri::Vec3> corners = BoxMesh::corners(face);
        for (mri::Vec3& corner : corners)
        {
            corner = turnedAboutZ(corner, angle);
        }
        return corners;
    }
};

TEST(Walls, CorrectedVolumesGiveTheTransformOfAnObliqueDuct)
{
    // One hard pulse, and then rows of k-space for voxels of 0.75 mm
    constexpr int count = 24;
    constexpr double step = 1 / 18e-3;
    Scan scan{
        {1e-5, {}, 90}, lobe({-step * count / 2, -step * count / 2, 0}, 1e-4)};
    Signal exact;
    for (int row = 0; row < count; ++row)
    {
        scan = scan
               + Scan{
                   lobe({step * count, 0, 0}, 1e-4, count),
                   lobe({-step * count, step, 0}, 1e-4)};
        for (int sample = 0; sample < count; ++sample)
        {
            const mri::Vec3 k = turnedAboutZ(
                (mri::twoPi * step)
                    * mri::
                        Vec3{sample + 0.5 - count / 2.0, row - count / 2.0, 0},
                -TurnedDuct::angle);
            exact.emplace_back(
                0, acrossY(k.x, size.x) * acrossY(k.y, size.y) * size.z);
        }
    }

    const TurnedDuct duct;
    const mri::SteadyFlow creeping(
        [&] {
            return mri::uniformField(duct, {0, 0, 1e-5});
        });
    const auto errorWith = [&](mri::Scheme scheme)
    {
        Bench bench(column(1, 1), scan, Tissue{1e4, 1e4});
        bench.numerics.scheme = scheme;
        bench.numerics.echo = mri::EchoOn::points;
        mri::Simulation simulation(
            {duct, bench.spins, bench.sequence, creeping, bench.numerics},
            *bench.backend, bench.ranks);
        bench.finish(simulation);
        return relativeError(bench.signal, exact);
    };

    // The points of a history on the mesh are not corrected
    const double plain = errorWith(mri::Scheme::upwind);
    const double corrected = errorWith(mri::Scheme::paths);
    std::printf(
        "plain %.2f %%, corrected %.2f %%\n", 100 * plain, 100 * corrected);
    EXPECT_LT(corrected, 0.5 * plain);
    EXPECT_LT(corrected, 0.01);
}

} // namespace
