// SPDX-License-Identifier: GPL-3.0-or-later

// Echo trains with diffusion, T2' and turbulence, against a sum over pathways.

#include "Bench.H"
#include "pathwaySum.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

Piece hard(double flipAngle, double phase = 0)
{
    return {1e-8, {}, flipAngle, 0, phase};
}

//- Far beyond what the cells resolve
const Piece crusher = lobe({0, 0, 1500}, 5e-4);

//- Imperfect refocusing, so that stimulated echoes join in
Scan echoTrain()
{
    Scan scan{hard(90), {5e-4}};
    for (int echo = 0; echo < 4; ++echo)
    {
        scan = scan + Scan{crusher, hard(130, 90), crusher, lobe({}, 1e-3, 5)};
    }
    return scan;
}

Scan stimulatedEcho()
{
    const Piece encoding = lobe({900, 0, 1200}, 1e-3);
    return {hard(90),
            encoding,
            {1e-3},
            hard(80, 20),
            lobe({0, 0, 5000}, 1e-3),
            {2e-3},
            hard(70),
            encoding,
            lobe({}, 2e-3, 9)};
}

Dephaser mediumNamed(const std::string& name)
{
    Dephaser medium{{0.8, 0.1}};
    medium.diffusivity = name == "diffusion" ? 3e-6 : name == "all" ? 1e-6 : 0;
    medium.T2prime = name == "T2prime" || name == "all" ? 3e-3 : 1e30;
    if (name == "briefEddies")
    {
        medium.stress = {{{0.015, 0, 0}, {0, 0.015, 0}, {0, 0, 0.015}}};
        medium.lifetime = 1.7e-4;
    }
    if (name == "lastingEddies" || name == "all")
    {
        medium.stress = {
            {{0.004, 0, -0.002}, {0, 0.001, 0}, {-0.002, 0, 0.003}}};
        medium.lifetime = name == "all" ? 2e-3 : 0.03;
    }
    return medium;
}

class EchoTrains
    : public testing::TestWithParam<std::tuple<std::string, mri::EchoOn>>
{
protected:
    static void expectPathwaySum(const Scan& scan)
    {
        expectPathwaySum(scan, false);
        if (std::get<1>(GetParam()) == mri::EchoOn::points)
        {
            expectPathwaySum(scan, true);
        }
    }

    static void expectPathwaySum(const Scan& scan, bool onPaths)
    {
        const Dephaser medium = mediumNamed(std::get<0>(GetParam()));
        Bench bench(
            BoxMesh({2e-3, 2e-3, 8e-3}, 1, 1, 4, !onPaths), scan,
            medium.tissue);
        bench.spins.others["diffusivity"].uniform = medium.diffusivity;
        bench.spins.others["T2prime"].uniform = medium.T2prime;
        bench.numerics.echo = std::get<1>(GetParam());
        bench.numerics.scheme =
            onPaths ? mri::Scheme::paths : mri::Scheme::upwind;
        bench.numerics.particlesPerVoxel = 4;

        // Barely a flow, so that points are used
        bench.flow = std::make_unique<mri::SteadyFlow>(
            [&]
            {
                mri::FlowField field =
                    mri::uniformField(bench.mesh, {0, 0, 1e-7});
                const auto row = [&](int n)
                {
                    return mri::Vec3{
                        medium.stress[n][0], medium.stress[n][1],
                        medium.stress[n][2]};
                };
                field.eddies.resize(
                    medium.lifetime < 1 ? 4 : 0,
                    {{row(0), row(1), row(2)}, medium.lifetime});
                return field;
            });
        const auto simulation = bench.start();
        EXPECT_EQ(
            simulation->echo().estimatesError(),
            bench.numerics.echo == mri::EchoOn::points);
        EXPECT_EQ(simulation->history().isOnMesh(), !onPaths);
        bench.finish(*simulation);
        for (std::complex<double>& sample : bench.signal)
        {
            sample /= 32e-9;
        }
        const double error = relativeError(bench.signal, medium.signal(scan));
        RecordProperty("error", testing::PrintToString(error));
        EXPECT_LT(error, 0.005);
        EXPECT_GT(
            relativeError(bench.signal, Dephaser{medium.tissue}.signal(scan)),
            0.05);
    }
};

TEST_P(EchoTrains, SpinEchoes)
{
    expectPathwaySum(echoTrain());
}

TEST_P(EchoTrains, AStimulatedEcho)
{
    expectPathwaySum(stimulatedEcho());
}

INSTANTIATE_TEST_SUITE_P(
    Dephasing, EchoTrains,
    testing::Combine(
        testing::Values(
            "diffusion", "T2prime", "briefEddies", "lastingEddies", "all"),
        testing::Values(mri::EchoOn::cells, mri::EchoOn::points)));

TEST(Dephasing, TheLaboratoryFrameIsRefused)
{
    Bench bench(column(1e-3, 1), {hard(90)}, {});
    bench.spins.others["T2prime"].uniform = 0.05;
    bench.numerics.frame = mri::Frame::laboratory;
    EXPECT_THROW(bench.start(), mri::Error);
}

} // namespace
