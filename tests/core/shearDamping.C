// SPDX-License-Identifier: GPL-3.0-or-later

// Shear winds an envelope across the streamlines until the cells alias it.
// Damping must remove that false echo, and leave alone what is resolved.

#include "Bench.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

constexpr double width = 8e-3;
constexpr double cycles = 500;

//- The signal of Couette flow in which a helix along the flow is stored for a
//  time, as a share of that at rest. Exactly, it is sinc(pi cycles shear time
//  width).
double echoAfter(double time, double shear, double damping, int nCells)
{
    const Scan scan{
        lobe({0, 0, cycles}, 1e-6), lobe({}, time), lobe({0, 0, -cycles}, 1e-6),
        lobe({}, 1e-6, 1)};
    Bench bench(
        BoxMesh({width, 1e-3, 4e-3}, nCells, 1, 4, true), scan, {1e9, 1e9});
    bench.spins.initial.assign(bench.mesh.nCells(), {1, 0, 0});
    bench.setFlow(
        [shear](const mri::Vec3& r) {
            return mri::Vec3{0, 0, shear * r.x};
        });
    bench.numerics.shearDamping = damping;
    bench.numerics.maxDeltaT = time / 200;
    return bench.run().signal.at(0).real() / (width * 4e-6);
}

double exactEcho(double time, double shear)
{
    const double angle = pi * cycles * shear * time * width;
    return std::sin(angle) / angle;
}

const double usual = mri::Numerics().shearDamping;

TEST(ShearDamping, RemovesTheFalseEchoOfOneTurnFromCellToCell)
{
    ASSERT_NEAR(exactEcho(0.2, 10), 0, 1e-12);
    EXPECT_GT(std::abs(echoAfter(0.2, 10, 0, 8)), 0.99);

    // At a phase a from cell to cell, a cell with two neighbours loses
    // 2 (1 - cos a) usual da, which over a turn is 4 pi usual. Two of the eight
    // lie at a wall, and lose less.
    const double left = std::abs(echoAfter(0.2, 10, usual, 8));
    EXPECT_GT(left, std::exp(-4 * pi * usual));
    EXPECT_LT(left, std::exp(-4 * pi * usual * 6 / 8));
}

TEST(ShearDamping, VanishesAsTheMeshIsRefined)
{
    // Half a turn across the whole channel
    const double exact = exactEcho(0.0125, 10);
    const auto effect = [](int nCells)
    {
        return std::abs(
            echoAfter(0.0125, 10, usual, nCells)
            - echoAfter(0.0125, 10, 0, nCells));
    };
    EXPECT_NEAR(echoAfter(0.0125, 10, usual, 32), exact, 1e-3);
    EXPECT_GT(effect(8), 1e-4);
    EXPECT_GT(effect(8) / effect(16), 4);
}

TEST(ShearDamping, LeavesPlugFlowAlone)
{
    const auto signalWith = [](double damping)
    {
        Bench bench(
            column(0.02, 40),
            excite(40) + bipolar(0.2) + Scan{lobe({}, 1e-3, 2)}, {});
        bench.setPlugFlow(0.3);
        bench.numerics.shearDamping = damping;
        return bench.run().signal;
    };
    EXPECT_EQ(signalWith(0), signalWith(10));
}

} // namespace
