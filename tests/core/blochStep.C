// SPDX-License-Identifier: GPL-3.0-or-later

// The Bloch step against closed forms and the matrix exponential.

#include "Bench.H"
#include "Folder.H"

#include <gtest/gtest.h>
#include <unsupported/Eigen/MatrixFunctions>

using namespace oracle;
using namespace support;

namespace
{

const Tissue noRelaxation{1e20, 1e20};

class InFrame : public testing::TestWithParam<mri::Frame>
{
protected:
    static Bench bench(const Scan& scan, const Tissue& tissue, int nCells = 1)
    {
        Bench result(column(0.02, nCells), scan, tissue);
        result.numerics.frame = GetParam();
        return result;
    }
};

INSTANTIATE_TEST_SUITE_P(
    Bloch, InFrame,
    testing::Values(mri::Frame::moving, mri::Frame::laboratory));

TEST_P(InFrame, FreePrecessionIsExactInOneStep)
{
    Bench b = bench({{0.25, {0, 0, 2e-4}}}, {0.8, 0.3, 17}, 5);
    b.spins.M0.uniform = 2;
    b.spins.initial.assign(5, {0.6, 0, -0.5});
    const auto simulation = b.start();
    b.finish(*simulation);

    EXPECT_EQ(simulation->progress().nSteps, 1);
    std::vector<Triple> exact;
    for (int i = 0; i < 5; ++i)
    {
        const double angle =
            -(gyromagnetic * 2e-4 * b.mesh.centre(i).z + 2 * pi * 17) * 0.25;
        const double size = 0.6 * std::exp(-0.25 / 0.3);
        exact.push_back(
            {size * std::cos(angle), size * std::sin(angle),
             2 - 2.5 * std::exp(-0.25 / 0.8)});
    }
    EXPECT_LT(largestDifference(b.M, exact), 1e-12);
}

TEST_P(InFrame, PhaseZeroTurnsZToY)
{
    EXPECT_LT(
        largestDifference(
            bench({{1e-3, {}, 90}}, noRelaxation).run().M, {{0, 1, 0}}),
        1e-10);
    EXPECT_LT(
        largestDifference(
            bench({{1e-3, {}, 90, 0, 90}}, noRelaxation).run().M, {{-1, 0, 0}}),
        1e-10);
}

TEST_P(InFrame, RabiOscillationOffResonance)
{
    const double drive = 2.5 * pi / 1e-3;
    const double detuning = 2 * pi * 900;
    const double rabi = std::hypot(drive, detuning);
    const double expected =
        1 - 2 * std::pow(drive / rabi * std::sin(rabi * 1e-3 / 2), 2);
    EXPECT_NEAR(
        bench({{1e-3, {}, 450}}, {1e20, 1e20, 900}).run().M[0][2], expected,
        1e-9);
}

TEST_P(InFrame, PulseWithRelaxationConvergesToMatrixExponential)
{
    const double drive = 200 * pi / 180 / 4e-3;
    const double x = drive * std::cos(0.5);
    const double y = drive * std::sin(0.5);
    const auto errorWith = [&](double maxDeltaT)
    {
        Bench b = bench(
            {{4e-3, {0, 0, 3e-4}, 200, 0, 0.5 * 180 / pi}}, {0.05, 0.02, 60},
            3);
        b.numerics.maxDeltaT = maxDeltaT;
        std::vector<Triple> exact;
        for (int i = 0; i < 3; ++i)
        {
            const double z =
                2 * pi * 60 + gyromagnetic * 3e-4 * b.mesh.centre(i).z;
            Eigen::Matrix4d generator;
            generator << -50, z, -y, 0, -z, -50, x, 0, y, -x, -20, 20, 0, 0, 0,
                0;
            const Eigen::Vector4d M = Eigen::Matrix4d(4e-3 * generator).exp()
                                      * Eigen::Vector4d(0, 0, 1, 1);
            exact.push_back({M.x(), M.y(), M.z()});
        }
        return largestDifference(b.run().M, exact);
    };
    EXPECT_LT(errorWith(1), 3e-4);
    EXPECT_NEAR(std::log2(errorWith(4e-5) / errorWith(2e-5)), 2, 0.05);
}

TEST_P(InFrame, ErnstSteadyState)
{
    // T2 is so short that nothing transverse lives to the next pulse
    Scan scan;
    for (int i = 0; i < 200; ++i)
    {
        scan =
            scan
            + Scan{
                {1e-8, {}, 35}, {2e-4, {}, 0, 0, 0, 1}, {0.05 - 2e-4 - 1e-8}};
    }
    const double E1 = std::exp(-0.05 / 0.6);
    const double flip = 35 * pi / 180;
    const double ernst = std::sin(flip) * (1 - E1) / (1 - E1 * std::cos(flip))
                         * std::exp(-1.00005e-4 / 2e-3);
    EXPECT_NEAR(
        bench(scan, {0.6, 2e-3}).run().signal.back().imag() / 2e-8, ernst,
        1e-6);
}

TEST_P(InFrame, SliceProfileOfStillSpins)
{
    const Scan scan = excite(90, 30);
    const Tissue tissue{0.5, 0.05, 40};
    Bench b = bench(scan, tissue, 101);
    std::vector<Triple> exact;
    exact.reserve(101);
    for (int i = 0; i < 101; ++i)
    {
        exact.push_back(follow(
            scan, tissue,
            [&](double) {
                return Triple{0, 0, b.mesh.centre(i).z};
            },
            {0, 0, 1}, 1000));
    }
    EXPECT_LT(largestDifference(b.run().M, exact), 1e-3);
}

TEST_P(InFrame, FrequencyOffsetFindsSpinsWithThatOffResonance)
{
    Bench b = bench({{2e-3, {}, 90}}, {1e20, 1e20, 1100});
    mri::Block block = b.sequence[0];
    block.pulse->frequency = 1100;
    b.sequence = {};
    b.sequence.append(block);

    // Along +y at the centre of the pulse, then precessing for 1 ms
    EXPECT_LT(
        largestDifference(
            b.run().M, {{std::sin(2 * pi * 1.1), std::cos(2 * pi * 1.1), 0}}),
        1e-9);
}

TEST_P(InFrame, APulseWhosePhaseTurnsUnderARamp)
{
    // The oracle plays it as 400 short pulses
    Scan stairs;
    mri::Waveform<mri::Complex> envelope;
    for (int i = 0; i <= 400; ++i)
    {
        envelope.append(i * 2.5e-6, std::polar(1.0, i * pi / 400));
    }
    stairs.reserve(400);
    for (int i = 0; i < 400; ++i)
    {
        stairs.push_back(
            {2.5e-6,
             {0, 0, 2e-3 * (i + 0.5) / 400},
             0.2,
             0,
             180 * (i + 0.5) / 400});
    }
    mri::Block block;
    block.duration = 1e-3;
    block.addVertex(0, {});
    block.addVertex(1e-3, {0, 0, 2e-3});
    block.pulse = mri::Pulse{
        std::make_shared<mri::PulseShape>(envelope),
        80 * pi / 180 / (gyromagnetic * 1e-3)};

    Bench b = bench({}, noRelaxation, 2);
    b.sequence.append(block);
    const auto exactAt = [&](double z)
    {
        return follow(
            stairs, noRelaxation,
            [z](double) {
                return Triple{0, 0, z};
            },
            {0, 0, 1}, 1);
    };
    EXPECT_LT(
        largestDifference(b.run().M, {exactAt(-5e-3), exactAt(5e-3)}), 1e-3);
}

TEST_P(InFrame, SamplesDuringAPulse)
{
    Bench b = bench({{1e-3, {}, 180, 0, 0, 5}}, noRelaxation);
    Signal exact;
    for (int i = 0; i < 5; ++i)
    {
        exact.emplace_back(0, 2e-8 * std::sin(pi * (i + 0.5) / 5));
    }
    EXPECT_LT(relativeError(b.run().signal, exact), 1e-9);
}

TEST_P(InFrame, ManySamplesTakeOneStep)
{
    Bench b = bench({{0.1, {}, 0, 0, 90, 500}}, {1, 0.07, 33});
    b.spins.initial = {{1, 0, 0}};
    const auto simulation = b.start();
    b.finish(*simulation);
    Signal exact;
    for (int i = 0; i < 500; ++i)
    {
        const double time = (i + 0.5) * 2e-4;
        exact.push_back(std::polar(
            2e-8 * std::exp(-time / 0.07), -2 * pi * 33 * time - pi / 2));
    }
    EXPECT_LT(relativeError(b.signal, exact), 1e-12);
    EXPECT_EQ(simulation->progress().nSteps, 1);
}

} // namespace
