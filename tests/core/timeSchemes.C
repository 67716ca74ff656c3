// SPDX-License-Identifier: GPL-3.0-or-later

// Splitting and coupled Runge-Kutta.

#include "Bench.H"
#include "Folder.H"
#include "foamCases.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;
using mri::TimeScheme;

namespace
{

// The limit is that of another scheme, so each must also tend to the same one
TEST(TimeSchemes, Orders)
{
    for (const mri::Scheme scheme : {mri::Scheme::upwind, mri::Scheme::dG})
    {
        for (const auto frame : {mri::Frame::moving, mri::Frame::laboratory})
        {
            Bench b(
                column(0.02, 20),
                {{1e-3, {0, 0, 5e-4}, 25}, {1e-3, {0, 0, -5e-4}}}, {1.5, 0.2});
            b.flow = std::make_unique<mri::UniformFlow>(
                b.mesh,
                [](double t) {
                    return mri::Vec3{0, 0, 0.5 + 0.2 * std::sin(900 * t)};
                });
            b.numerics.scheme = scheme;
            b.numerics.frame = frame;
            const auto with = [&](TimeScheme timeScheme, double dt)
            {
                b.numerics.timeScheme = timeScheme;
                b.numerics.maxDeltaT = dt;
                return b.run().M;
            };
            const auto limit = with(TimeScheme::RK54, 5e-6);
            for (const auto& [timeScheme, order] :
                 {std::pair{TimeScheme::Lie, 1},
                  {TimeScheme::Strang, 2},
                  {TimeScheme::RK2, 2}})
            {
                const double measured = std::log2(
                    largestDifference(with(timeScheme, 1e-5), limit)
                    / largestDifference(with(timeScheme, 5e-6), limit));
                EXPECT_NEAR(measured, order, 0.1) << nameOf(timeScheme);
                std::cout << nameOf(scheme) << ", " << nameOf(timeScheme)
                          << ": order " << measured << '\n';
            }
        }
    }
}

// Still spins have no error in space. The second pulse makes more states.
TEST(TimeSchemes, ErrorFollowsTheTolerance)
{
    const Tissue tissue{0.05, 0.02, 70};
    const Scan scan{
        {4e-4, {0, 0, 4e-3}, 60, 0, 20},
        lobe({0, 0, 300}, 5e-4),
        {4e-4, {0, 0, -3e-3}, 130, 0, 75},
        lobe({0, 0, -200}, 5e-4),
        {3e-4, {}, 40, 0, 200}};
    Bench b(column(0.01, 9), scan, tissue);
    b.numerics.stateTolerance = 0;
    std::vector<Triple> exact;
    exact.reserve(9);
    for (int i = 0; i < 9; ++i)
    {
        exact.push_back(follow(
            scan, tissue,
            [&](double) {
                return Triple{0, 0, b.mesh.centre(i).z};
            },
            {0, 0, 1}, 4000));
    }

    for (const auto frame : {mri::Frame::moving, mri::Frame::laboratory})
    {
        for (const TimeScheme scheme : {TimeScheme::RK32, TimeScheme::RK54})
        {
            b.numerics.frame = frame;
            b.numerics.timeScheme = scheme;
            for (const double tolerance : {1e-4, 1e-7})
            {
                b.numerics.relTol = tolerance;
                b.numerics.absTol = tolerance;
                const double error = largestDifference(b.run().M, exact);
                EXPECT_LT(error, 200 * tolerance) << nameOf(scheme);
                EXPECT_GT(error, tolerance / 200) << nameOf(scheme);
            }
        }
    }
}

TEST(TimeSchemes, StepsStopAtCornersAndSamplesAndMeetTheTolerance)
{
    Bench b(
        column(0.02, 40), excite(90) + Scan{lobe({0, 0, 50}, 4e-4, 2)},
        {1, 0.1});
    b.setPlugFlow(0.5);
    b.numerics.timeScheme = TimeScheme::RK54;
    const auto simulation = b.start();
    std::vector<double> stops{1.9e-3, 1.8e-3, 1.6e-3, 1.5e-3, 1e-3};
    int nRejected = 0;
    while (!simulation->finished())
    {
        simulation->step(mri::unlimited, b);
        EXPECT_LE(simulation->lastStep().error, 1);
        nRejected += simulation->lastStep().nRejected;
        ASSERT_LT(simulation->time(), stops.back() + 1e-12);
        if (simulation->time() > stops.back() - 1e-12)
        {
            stops.pop_back();
        }
    }
    EXPECT_TRUE(stops.empty());
    EXPECT_GT(nRejected, 0);
    EXPECT_EQ(b.signal.size(), 2U);
}

TEST(TimeSchemes, CoupledSchemesCarryCoherenceStates)
{
    const Tissue blood{1.5, 0.2};
    const Scan scan = shortScan(3);
    const Channel channel{
        {1e-3, 1e-3, 0.016},
        [](double) {
            return Triple{0.0, 0, 0.08};
        },
        blood};
    const Signal exact = channel.signal(scan, 5e-5, 2e-5);
    for (const TimeScheme scheme : {TimeScheme::RK2, TimeScheme::RK54})
    {
        Bench b(BoxMesh({1e-3, 1e-3, 0.016}, 2, 1, 24), scan, blood);
        b.setPlugFlow(0.08);
        b.numerics.scheme = mri::Scheme::dG;
        b.numerics.timeScheme = scheme;
        b.numerics.absTol = 1e-5;
        EXPECT_LT(relativeError(b.run().signal, exact), 3e-3) << nameOf(scheme);
    }
}

} // namespace
