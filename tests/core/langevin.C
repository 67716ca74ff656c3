// SPDX-License-Identifier: GPL-3.0-or-later

// Turbulence against particles whose velocities wander as Langevin's do.

#include "Bench.H"
#include "spinCloud.H"

#include <random>

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- A plug flow along z whose turbulence varies along it
struct TurbulentColumn
{
    double length = 0.04;
    double speed = 0;
    double lifetime = 0;
    std::function<double(double z)> deviation;

    //- The slope of that
    double slope(double z) const
    {
        return (deviation(z + 1e-6) - deviation(z - 1e-6)) / 2e-6;
    }

    //- Thomson's drift keeps the particles evenly spread
    Signal particles(const Scan& scan, const Tissue& tissue, long count) const
    {
        std::mt19937 random(1);
        std::normal_distribution<double> normal;
        const double span = length + speed * durationOf(scan);
        return signalOfCloud(
            scan, tissue, count,
            [&](long number)
            {
                const auto move =
                    [&,
                     z = length / 2
                         - span * (0.5 + static_cast<double>(number))
                               / static_cast<double>(count),
                     gust = normal(random)](double /*time*/, double dt) mutable
                {
                    const double kept = std::exp(-dt / lifetime);
                    const double before = gust;
                    gust = kept * gust
                           + std::sqrt(1 - kept * kept) * normal(random)
                           + slope(z) * dt;
                    const double step =
                        (speed + deviation(z) * (before + gust) / 2) * dt;
                    z += step;
                    return std::abs(z) < length / 2
                               ? std::optional(Triple{0, 0, z - step / 2})
                               : std::nullopt;
                };
                return CloudSpin{
                    1e-6 * span / static_cast<double>(count), move};
            },
            1e-4);
    }

    Signal solved(
        const Scan& scan, const Tissue& tissue, mri::EchoOn echo,
        bool turbulent = true,
        mri::Scheme scheme = mri::Scheme::linearUpwind) const
    {
        Bench bench(column(length, 80), scan, tissue);
        bench.numerics.echo = echo;
        bench.numerics.scheme = scheme;
        bench.numerics.maxStates = 21;
        bench.flow = std::make_unique<mri::SteadyFlow>(
            [&]
            {
                mri::FlowField field =
                    mri::uniformField(bench.mesh, {0, 0, speed});
                const auto varianceAt = [&](const mri::Vec3& r)
                { return std::pow(deviation(r.z), 2); };
                for (int cell = 0; turbulent && cell < bench.mesh.nCells();
                     ++cell)
                {
                    field.eddies.push_back(
                        {varianceAt(bench.mesh.centre(cell))
                             * mri::Tensor3{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                         lifetime});
                    field.eddyViscosity.push_back(
                        0.45 * varianceAt(bench.mesh.centre(cell)) * lifetime);
                }

                // The eddy viscosity is 0.09 k^2/epsilon, with CL = 0.3
                for (int n = 0; turbulent && n < bench.mesh.nFaces(); ++n)
                {
                    const mri::Mesh::Face face = bench.mesh.face(n);
                    field.exchange.push_back(
                        face.neighbour >= 0
                            ? 0.45 * varianceAt(face.centre) * lifetime * 1e-6
                                  / (length / 80)
                            : 0);
                }
                return field;
            });
        return bench.run().signal;
    }
};

void expectLikeParticles(
    const TurbulentColumn& flow, const Scan& scan, long count, double onPoints,
    double onCells)
{
    const Tissue blood{1.4, 0.25};
    const Signal exact = flow.particles(scan, blood, count);
    for (const mri::EchoOn echo : {mri::EchoOn::points, mri::EchoOn::cells})
    {
        const double error =
            relativeError(flow.solved(scan, blood, echo), exact);
        testing::Test::RecordProperty(
            mri::echoNames[static_cast<int>(echo)],
            testing::PrintToString(error));
        EXPECT_LT(error, echo == mri::EchoOn::points ? onPoints : onCells);
    }
    const double onPaths = relativeError(
        flow.solved(scan, blood, mri::EchoOn::points, true, mri::Scheme::paths),
        exact);
    testing::Test::RecordProperty("paths", testing::PrintToString(onPaths));
    EXPECT_LT(onPaths, onPoints);

    const double effect = relativeError(
        flow.solved(scan, blood, mri::EchoOn::points, false), exact);
    testing::Test::RecordProperty("laminar", testing::PrintToString(effect));
    EXPECT_GT(effect, 3 * onPoints);
}

class Langevin : public testing::TestWithParam<double>
{
};

TEST_P(Langevin, APatchOfTurbulenceInAJet)
{
    const TurbulentColumn flow{0.04, 1, GetParam(), [](double z) {
                                   return 0.3
                                          * std::exp(-std::pow(z / 8e-3, 2));
                               }};
    const Scan scan =
        Scan{{1e-8, {}, 90}} + bipolar(0.6, 6e-4)
        + Scan{lobe({0, 0, -250}, 3e-4), lobe({0, 0, 500}, 6e-4, 20)};

    // Cells take the eddies where the spins are read, not where they are
    // encoded
    expectLikeParticles(flow, scan, 100000, 0.025, 0.08);
}

TEST_P(Langevin, ASpoiledTrainInASlowEddy)
{
    const TurbulentColumn flow{0.04, 0.05, GetParam(), [](double z) {
                                   return 0.06
                                          * std::exp(-std::pow(z / 0.012, 2));
                               }};
    Scan scan;
    for (int n = 0; n < 20; ++n)
    {
        const double phase = std::fmod(117.0 * n * (n + 1) / 2, 360);
        scan = scan + Scan{{1e-8, {}, 15, 0, phase}} + bipolar(0.3, 6e-4)
               + Scan{
                   lobe({0, 0, -15}, 2e-4), lobe({0, 0, 30}, 4e-4, 3, phase),
                   lobe({0, 0, 1500}, 1e-3)};
    }
    expectLikeParticles(flow, scan, 40000, 0.03, 0.03);
}

INSTANTIATE_TEST_SUITE_P(Lifetimes, Langevin, testing::Values(1e-3, 0.02));

} // namespace
