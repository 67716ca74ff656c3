// SPDX-License-Identifier: GPL-3.0-or-later

// Transport and its coupling to the Bloch step, on boxes.

#include "Bench.H"
#include "Folder.H"
#include "foamCases.H"

#include <gtest/gtest.h>

#include <random>

using namespace oracle;
using namespace support;

namespace
{

const Tissue blood{1.5, 0.2};

double length(const Triple& M)
{
    return std::hypot(M[0], M[1], M[2]);
}

mri::Vec3 vortex(const mri::Vec3& r)
{
    return {-60 * r.y, 60 * r.x, 0.3 - 4e3 * r.x * r.x};
}

double sliceError(int nCells, mri::Scheme scheme, mri::Frame frame)
{
    const Scan scan = excite(90);
    Bench b(column(0.03, nCells), scan, blood);
    b.setPlugFlow(0.8);
    b.numerics.scheme = scheme;
    b.numerics.frame = frame;
    b.run();
    double largest = 0;
    for (int i = nCells / 4; i < nCells; ++i)
    {
        const Path path = [&](double t) {
            return Triple{0, 0, b.mesh.centre(i).z + 0.8 * (t - 1.5e-3)};
        };
        largest = std::max(
            largest,
            largestDifference(
                {b.M[i]}, {follow(scan, blood, path, {0, 0, 1}, 400)}));
    }
    return largest;
}

TEST(Transport, OrderInSpace)
{
    const auto order = [](int nCells, mri::Scheme scheme, mri::Frame frame)
    {
        return std::log2(
            sliceError(nCells, scheme, frame)
            / sliceError(2 * nCells, scheme, frame));
    };
    EXPECT_NEAR(order(400, mri::Scheme::upwind, mri::Frame::moving), 1, 0.1);
    EXPECT_NEAR(
        order(800, mri::Scheme::upwind, mri::Frame::laboratory), 1, 0.1);
    EXPECT_GT(order(60, mri::Scheme::linearUpwind, mri::Frame::moving), 1.8);
}

TEST(Transport, SecondOrderInTime)
{
    for (const mri::Frame frame : {mri::Frame::moving, mri::Frame::laboratory})
    {
        Bench b(
            column(0.02, 40), {{1e-3, {0, 0, 2e-3}, 25}, {1e-3, {0, 0, -2e-3}}},
            blood);
        b.flow = std::make_unique<mri::UniformFlow>(
            b.mesh,
            [](double t) {
                return mri::Vec3{0, 0, 0.5 + 0.2 * std::sin(900 * t)};
            });
        b.numerics.frame = frame;
        const auto with = [&](double dt)
        {
            b.numerics.maxDeltaT = dt;
            return b.run().M;
        };
        const auto limit = with(5e-7);
        EXPECT_NEAR(
            std::log2(
                largestDifference(with(2e-5), limit)
                / largestDifference(with(1e-5), limit)),
            2, 0.1);
    }
}

TEST(Transport, VelocityPhaseOnCoarseCells)
{
    // Two lobes of 0.5 ms: the phase is that of the velocity between them
    const auto phaseWith = [](const std::function<double(double)>& speed)
    {
        Bench b(
            BoxMesh({1e-3, 1e-3, 0.04}, 1, 1, 40),
            bipolar(1.5) + Scan{{1e-7, {}, 0, 0, 0, 1}}, blood);
        b.spins.initial.assign(40, {});
        b.spins.initial[15] = {1, 0, 0};
        b.flow = std::make_unique<mri::UniformFlow>(
            b.mesh,
            [&](double t) {
                return mri::Vec3{0, 0, speed(t)};
            });
        return std::arg(b.run().signal[0]);
    };
    EXPECT_NEAR(phaseWith([](double) { return 1; }), pi / 1.5, 1e-6);
    EXPECT_NEAR(
        phaseWith([](double t) { return -0.3 + 80 * t; }),
        pi * (-0.3 + 80 * 5e-4) / 1.5, 1e-3);
}

TEST(Transport, UniformMStaysUniformInAFluxThatIsNotDivergenceFree)
{
    for (const mri::Scheme scheme :
         {mri::Scheme::upwind, mri::Scheme::linearUpwind})
    {
        Bench b(BoxMesh({4e-3, 4e-3, 6e-3}, 5, 4, 6), {{0.02}}, {1e20, 1e20});
        b.spins.initial.assign(120, {0.3, -0.4, 0.5});
        b.spins.inflow = [](mri::Index) { return mri::Vec3{0.3, -0.4, 0.5}; };
        b.setFlow(
            [](const mri::Vec3& r) {
                return mri::Vec3{90 * r.x, 0.1, 0.2 + 30 * r.z};
            });
        b.numerics.scheme = scheme;
        EXPECT_LT(
            largestDifference(
                b.run().M, std::vector<Triple>(120, {0.3, -0.4, 0.5})),
            1e-14);
    }
}

TEST(Transport, OneCarrierKeepsMWithinM0)
{
    for (const mri::Frame frame : {mri::Frame::moving, mri::Frame::laboratory})
    {
        Bench b(BoxMesh({8e-3, 8e-3, 0.012}, 8, 8, 12), shortScan(8), blood);
        b.setFlow(vortex);
        b.numerics.frame = frame;
        b.numerics.maxStates = 1;
        b.numerics.maxCo = 1;
        const auto simulation = b.start();
        double longest = 0;
        while (!simulation->finished())
        {
            b.finish(*simulation, simulation->time() + 9e-4);
            for (const Triple& M : b.M)
            {
                longest = std::max(longest, length(M));
            }
        }
        EXPECT_LE(longest, 1 + 1e-12);
        EXPECT_GT(longest, 0.999);
    }
}

// Theorem 2 of the paper, which has no inflow: with sigma = min(1/T1, 1/T2),
// |M|^2 <= |M(0)|^2 exp(-sigma t) + |M0/T1|^2 (1 - exp(-sigma t))/sigma^2
TEST(Transport, EnergyEstimate)
{
    Bench b(
        BoxMesh({8e-3, 8e-3, 0.012}, 8, 8, 12), shortScan(4), {0.02, 0.015});
    std::mt19937 random(3);
    std::normal_distribution<double> normal;
    double initial = 0;
    for (int i = 0; i < b.mesh.nCells(); ++i)
    {
        b.spins.initial.push_back(
            {normal(random), normal(random), normal(random)});
        initial += dot(b.spins.initial.back(), b.spins.initial.back());
    }
    b.spins.inflow = [](mri::Index) { return mri::Vec3{}; };
    b.setFlow([](const mri::Vec3& r) { return 0.01 * vortex(r); });
    b.numerics.frame = mri::Frame::laboratory;

    const auto simulation = b.start();
    while (!simulation->finished())
    {
        b.finish(*simulation, simulation->time() + 1e-3);
        double energy = 0;
        for (const Triple& M : b.M)
        {
            energy += length(M) * length(M);
        }
        const double decay = std::exp(-simulation->time() / 0.02);
        EXPECT_LE(energy, initial * decay + b.mesh.nCells() * (1 - decay));
    }
}

TEST(Transport, SignalFallsSmoothlyAsSpinsLeave)
{
    Bench b(column(0.02, 20), {{8e-3, {}, 0, 0, 0, 64}}, {1e20, 1e20});
    b.spins.initial.assign(20, {1, 0, 0});
    b.setPlugFlow(0.5);
    Signal exact;
    for (int i = 0; i < 64; ++i)
    {
        exact.emplace_back(1e-6 * (0.02 - 0.5 * (i + 0.5) * 8e-3 / 64));
    }
    EXPECT_LT(relativeError(b.run().signal, exact), 1e-6);
}

TEST(Transport, MIsContinuousAcrossACyclic)
{
    // A carrier of 3.3 turns over the length, then once round the loop
    Bench b(
        BoxMesh({1e-3, 1e-3, 0.02}, 1, 1, 400, true),
        {lobe({0, 0, 165}, 1e-7), {0.02}}, {1e20, 1e20});
    std::vector<Triple> exact;
    for (int i = 0; i < 400; ++i)
    {
        const double z = b.mesh.centre(i).z;
        b.spins.initial.push_back({std::exp(-z * z / 9e-6), 0, 0});
        const std::complex<double> m =
            std::polar(std::exp(-z * z / 9e-6), -2 * pi * 165 * z);
        exact.push_back({m.real(), m.imag(), 0});
    }
    b.setPlugFlow(1);
    b.numerics.scheme = mri::Scheme::linearUpwind;
    EXPECT_LT(largestDifference(b.run().M, exact), 2e-3);
}

TEST(Steps, AreLongWhereNothingHappensAndAsPlanned)
{
    Bench b(column(0.02, 40), excite(10) + Scan{{0.9}}, blood);
    EXPECT_EQ(b.start()->plannedSteps(), 3);

    b.setPlugFlow(0.05);
    const auto simulation = b.start();
    b.finish(*simulation);
    EXPECT_EQ(
        simulation->progress().nSteps,
        2 + std::ceil(0.9 * 100 / b.numerics.maxCo - 1e-6));
    EXPECT_EQ(simulation->progress().nSteps, simulation->plannedSteps());
}

// The readout is along the flow, so each spin's phase is a parabola in time
TEST(Steps, PassCornersAndSamplesBetweenPulses)
{
    const Tissue blood{1.5, 0.2, 40};
    Scan scan = excite(20);
    for (int i = 0; i < 10; ++i)
    {
        scan = scan + bipolar(40, 2e-5);
    }
    scan = scan + Scan{lobe({0, 0, -100}, 1e-4), lobe({0, 0, 200}, 1e-3, 100)};
    Bench b(column(0.03, 60), scan, blood);
    b.setPlugFlow(0.3);
    b.numerics.scheme = mri::Scheme::linearUpwind;
    const auto simulation = b.start();
    b.finish(*simulation);

    const Channel channel{
        {1e-3, 1e-3, 0.03},
        [](double) {
            return Triple{0, 0, 0.3};
        },
        blood,
        384};
    EXPECT_LT(relativeError(b.signal, channel.signal(scan, 1e-3, 1e-5)), 0.01);
    EXPECT_LT(simulation->progress().nSteps, 10);
    EXPECT_EQ(simulation->progress().nSteps, simulation->plannedSteps());
}

// A live flow and its snapshots differ in this way
TEST(Steps, HardlyDependOnWhereTheSnapshotsOfAFlowFall)
{
    Scan scan = excite(20);
    const double pulseEnd = toSequence(scan).duration();
    for (int i = 0; i < 50; ++i)
    {
        scan = scan + bipolar(40, 5e-5);
    }
    const auto magnetizationWith = [&](const std::vector<double>& times)
    {
        Bench b(column(0.03, 30), scan, blood);
        b.numerics.scheme = mri::Scheme::linearUpwind;
        b.flow = std::make_unique<mri::SnapshotFlow>(
            times, 0,
            [&](mri::Index i) {
                return mri::uniformField(b.mesh, {0, 0, 0.3 + times[i]});
            });
        return b.run().M;
    };
    EXPECT_LT(
        largestDifference(
            magnetizationWith({0, 0.1}),
            magnetizationWith({0, pulseEnd + 3.3e-4, pulseEnd + 1.87e-3, 0.1})),
        1e-6);
}

TEST(States, StillSpinsAreExactAtCellCentresHoweverFewStatesThereAre)
{
    const Scan scan = shortScan(6);
    for (const int maxStates : {1, 5, 161})
    {
        Bench b(column(0.01, 15), scan, blood);
        b.numerics.maxStates = maxStates;
        b.numerics.stateTolerance = 0;
        std::vector<Triple> exact;
        exact.reserve(15);
        for (int i = 0; i < 15; ++i)
        {
            exact.push_back(follow(
                scan, blood,
                [&](double) {
                    return Triple{0, 0, b.mesh.centre(i).z};
                },
                {0, 0, 1}, 200));
        }
        EXPECT_LT(largestDifference(b.run().M, exact), 1e-3) << maxStates;
    }
}

TEST(States, SignalConvergesAsTheLimitsAreRelaxed)
{
    Scan scan;
    for (int i = 0; i < 60; ++i)
    {
        const double phase = 117.0 * i * (i + 1) / 2;
        scan = scan + excite(25, phase)
               + Scan{lobe({}, 1e-4, 1, phase), lobe({0, 0, 900}, 3e-3)};
    }
    const Channel still{
        {1e-3, 1e-3, 0.02}, [](double) { return Triple{}; }, blood};
    const Signal exact = still.signal(scan, 1e-3, 2e-6);
    ASSERT_LT(relativeError(still.signal(scan, 1e-3, 3e-6), exact), 1e-4);

    double last = INFINITY;
    for (const auto& [maxStates, tolerance] :
         {std::pair{5, 1e-1}, {21, 1e-2}, {41, 1e-3}, {0, 1e-4}})
    {
        Bench b(column(0.02, 40), scan, blood);
        b.numerics.maxStates = maxStates;
        b.numerics.stateTolerance = tolerance;
        const double error = relativeError(b.run().signal, exact);
        EXPECT_LT(error, last);
        last = error;
    }
    EXPECT_LT(last, 3e-3);
}

} // namespace
