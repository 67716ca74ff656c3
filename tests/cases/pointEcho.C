// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points against spins on exact curved paths, at about one cell to
// a voxel, and the error that each run states against the true one.

#include "WindingCase.H"

using namespace oracle;
using namespace support;

namespace
{

const char* const secondOrder = "scheme linearUpwind;";

class PointEcho : public WindingCase
{
protected:
    //- Accepted only if spins a third further apart give the same
    Signal reference(const Scan& scan) const
    {
        Signal exact = channel.signal(scan, 216, 2.6e-5);
        EXPECT_LT(
            relativeError(channel.signal(scan, 162, 3.5e-5), exact), 2e-3);
        return exact;
    }

    //- The error is below a limit and below that of cells, and the stated one
    //  is near it
    void expectRight(
        const char* name, const Scan& scan, const Signal& exact, double limit,
        const std::string& numerics = secondOrder)
    {
        const double onCells =
            relativeError(run(scan, numerics + "echo cells;"), exact);
        const double error = relativeError(run(scan, numerics), exact);
        const double stated = statedError();
        std::printf(
            "%-28s cells %5.2f %%, points %5.2f %%, stated %4.1f %%\n", name,
            100 * onCells, 100 * error, 100 * stated);
        EXPECT_LT(error, limit) << name;

        // Below 1 %, the reference's own error may decide
        EXPECT_LT(error, std::max(onCells, 0.01)) << name;
        if (error >= 0.01 || stated >= 0.01)
        {
            EXPECT_GT(stated, error / 2) << name;
            EXPECT_LT(stated, 3 * error) << name;
        }
    }

    void expectRightOnEveryMesh(const Scan& scan, const Signal& exact)
    {
        makeFlow(Cells::hexahedra, 1e-3);
        expectRight("hexahedra", scan, exact, 0.015);
        makeFlow(Cells::tetrahedra, 1e-3);
        expectRight("tetrahedra", scan, exact, 0.028);
        makeFlow(Cells::polyhedra, 1e-3);
        expectRight("polyhedra", scan, exact, 0.028);
    }
};

TEST_F(PointEcho, SliceAcrossTheFlowOnEveryMeshAndWithEveryScheme)
{
    const Scan scan = phaseContrast();
    const Signal exact = reference(scan);
    expectRightOnEveryMesh(scan, exact);

    makeFlow(Cells::hexahedra, 1e-3, "empty");
    expectRight("2D", scan, exact, 0.015);
    expectRight("2D, upwind", scan, exact, 0.028, "");
    expectRight("2D, dG", scan, exact, 0.015, "scheme dG;");
    expectRight(
        "2D, RK54", scan, exact, 0.015,
        cat(secondOrder, "timeScheme RK54; relTol 1e-3; absTol 1e-3;"));
}

//- Much of this slice's blood enters the mesh during a pulse
TEST_F(PointEcho, SliceAlongTheFlow)
{
    const Scan scan = phaseContrast(1e-3, true);
    expectRightOnEveryMesh(scan, reference(scan));
}

TEST_F(PointEcho, VoxelsSmallerThanCells)
{
    const Scan scan = phaseContrast(4e-4);
    const Signal exact = reference(scan);
    makeFlow(Cells::hexahedra, 1e-3, "empty");
    expectRight("0.4 mm voxels", scan, exact, 0.015);
    EXPECT_FALSE(outcome.says("Warning")) << outcome.log;
}

TEST_F(PointEcho, TooCoarseAMeshIsSaidToBe)
{
    // Slow blood saturates within the slice, over about one of these cells
    channel.peak = 0.15;
    const Scan scan = phaseContrast();
    makeFlow(Cells::hexahedra, 2.7e-3, "empty");
    expectRight("2.7 mm hexahedra", scan, reference(scan), 0.1, "");
    EXPECT_TRUE(outcome.says("not the scanner's")) << outcome.log;
    EXPECT_TRUE(outcome.says("finer cells")) << outcome.log;
}

TEST_F(PointEcho, TooFewPointsAreSaidToBe)
{
    // With lines across y, the image has two axes, as most have
    Scan scan = phaseContrast();
    for (std::size_t n = 0; n < scan.size(); ++n)
    {
        if (scan[n].samples > 0)
        {
            const double line = std::floor(static_cast<double>(n) / 14) - 3;
            scan[n - 1].gradient[1] =
                lobe({0, 150 * line, 0}, scan[n - 1].duration).gradient[1];
            scan[n + 1].gradient[1] =
                lobe({0, -150 * line, 0}, scan[n + 1].duration).gradient[1];
        }
    }
    makeFlow(Cells::hexahedra, 1e-3);
    const double error = relativeError(
        run(scan, cat(secondOrder, "pointsPerVoxel 1;")), reference(scan));
    EXPECT_GT(error, 0.02);
    EXPECT_GT(statedError(), error / 2);
    EXPECT_LT(statedError(), 3 * error);
    EXPECT_TRUE(outcome.says("Raise numerics/pointsPerVoxel")) << outcome.log;
}

TEST_F(PointEcho, FlowThatAccelerates)
{
    channel.peak = 0.25;
    channel.growth = 25;
    const Scan scan = phaseContrast();
    makeFlow(Cells::hexahedra, 1e-3, "empty");
    writeVelocity(0.0625);
    expectRight("accelerating", scan, reference(scan), 0.015);
}

//- The readouts come up to 9 ms after their pulse, by when spins have gone
//  round a bend
TEST_F(PointEcho, SpinEchoWithATrainOfReadouts)
{
    channel.peak = 0.25;
    Scan scan = excite(90, 0, 4e-3) + Scan{lobe({500, 0, 0}, 1e-3)};
    scan = scan
           + Scan{
               lobe({0, 0, 600}, 5e-4), selective(180, 90, 8e-3, 1e-3),
               lobe({0, 0, 600}, 5e-4)};
    for (int i = 0; i < 8; ++i)
    {
        scan.push_back(lobe({i % 2 ? -1e3 : 1e3, 0, 0}, 1e-3, 12));
    }
    makeFlow(Cells::hexahedra, 5e-4, "empty");
    expectRight("spin echo", scan, reference(scan), 0.028);
}

TEST_F(PointEcho, CoilsAndOffResonance)
{
    channel.tissue.offResonance = 60;
    channel.sensitivity = [](double x, double z)
    { return std::complex<double>(1 + 100 * x, 60 * z); };
    const Scan scan = phaseContrast();
    const Signal exact = reference(scan);
    makeFlow(Cells::hexahedra, 1e-3, "empty");
    write(scan, secondOrder);
    writeVectors(
        mri, "0/array", centres,
        [this](const Triple& r)
        {
            const auto sensitivity = channel.sensitivity(r[0], r[2]);
            return Triple{sensitivity.real(), -sensitivity.imag(), 0};
        });
    mri.replace(
        "constant/mriProperties", "numerics",
        "scanner { coils { array { type field; } } } numerics");
    mri.run("blochFoam");
    EXPECT_LT(relativeError(mri.signal(), exact), 0.015);
}

} // namespace
