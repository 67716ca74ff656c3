// SPDX-License-Identifier: GPL-3.0-or-later

// A pulse's rotations from the table against a product of Eigen's rotations.

#include "RotationTable.H"

#include <Eigen/Geometry>
#include <gtest/gtest.h>

#include <random>

namespace
{

using mri::Vec3;

constexpr int nSpins = 8000;
constexpr int nSamples = 200;
constexpr double duration = 2e-3;

//- An oblique slice of 5 mm, 2 kHz off the centre, from a sinc of four zeros
std::vector<mri::PulseSample> sincSamples(double flipAngle)
{
    constexpr double dt = duration / nSamples;
    const Vec3 winding = (2 * M_PI * 2000 / 5e-3 * dt) * Vec3{0, 0.6, 0.8};
    std::vector<mri::PulseSample> samples;
    for (int n = 0; n < nSamples; ++n)
    {
        const double time = (n + 0.5) * dt - duration / 2;
        const double x = 4 * M_PI * time / duration;
        samples.push_back(
            {{flipAngle * 4 / nSamples * std::sin(x) / x, 0,
              2 * M_PI * 2000 * dt},
             winding,
             time * winding});
    }
    return samples;
}

TEST(RotationTable, GivesEachSpinsRotationWithinItsRangeAndBeyond)
{
    // A tenth of the spins pass the range, and some feel another RF or none
    std::mt19937 random(2);
    std::uniform_real_distribution<double> draw(-1, 1);
    std::vector<Vec3> positions;
    std::vector<Vec3> velocities;
    std::vector<double> transmit;
    for (int n = 0; n < nSpins; ++n)
    {
        const double scale = n % 10 == 0 ? 2 : 1;
        positions.push_back(
            scale * 5e-3 * Vec3{draw(random), draw(random), draw(random)});
        velocities.push_back(
            scale * Vec3{draw(random), draw(random), draw(random)});
        transmit.push_back(n % 13 == 0 ? 0 : n % 17 == 0 ? 0.5 : 0.9);
    }

    const auto backend = mri::makeCpuBackend();
    const mri::VectorBuffer r(*backend, positions);
    const mri::VectorBuffer u(*backend, velocities);
    std::vector<double> cache(std::size_t{4} * nSpins);
    mri::RotationTable table(
        *backend, {{5e-3, 5e-3, 5e-3}, {1, 1, 1}, 0, 0.9, nSpins});
    for (const double flipAngle : {0.12, M_PI})
    {
        const std::vector<mri::PulseSample> samples = sincSamples(flipAngle);
        mri::Nutate turn;
        turn.points.position = r.view();
        turn.points.velocity = u.view();
        turn.points.transmit = {transmit.data()};
        turn.dt = duration;
        turn.samples = samples.data();
        turn.nSamples = nSamples;
        turn.plain = true;
        turn.cache = cache.data();
        turn.cacheStride = nSpins;
        ASSERT_TRUE(table.fillCache(turn, samples, nSpins));

        double worst = 0;
        for (int n = 0; n < nSpins; ++n)
        {
            Eigen::Quaterniond exact = Eigen::Quaterniond::Identity();
            for (const mri::PulseSample& sample : samples)
            {
                const Eigen::Vector3d axis(
                    transmit[n] * sample.turn.x, 0,
                    sample.turn.z + dot(sample.byPosition, positions[n])
                        + dot(sample.byVelocity, velocities[n]));
                exact =
                    Eigen::AngleAxisd(axis.norm(), axis.normalized()) * exact;
            }
            const Eigen::Quaterniond found(
                cache[n], cache[2 * nSpins + n], cache[3 * nSpins + n],
                cache[nSpins + n]);
            worst = std::max(worst, found.angularDistance(exact));
            ASSERT_NEAR(found.norm(), 1, 1e-12);
        }
        EXPECT_LT(worst, 1e-4 * std::min(flipAngle + 0.2, 1.0)) << flipAngle;
    }
}

} // namespace
