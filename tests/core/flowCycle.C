// SPDX-License-Identifier: GPL-3.0-or-later

// The future of a live flow, as told from its latest period.

#include "flows.H"

#include <gtest/gtest.h>

#include <set>

namespace
{

constexpr double period = 0.8;
constexpr double deltaT = 3.7e-4;

mri::Vec3 beat(double time)
{
    const double phase = mri::twoPi * time / period;
    return {0.1 * std::cos(2 * phase), 0, 0.3 + std::sin(phase)};
}

class FlowCycle : public testing::Test
{
protected:
    mri::Communicator ranks;
    mri::LiveFlow flow{period};
    double now = 0;

    void SetUp() override { flow.keepCycle(ranks); }

    void solveTo(double end, const std::function<mri::Vec3(double)>& velocity)
    {
        while (now < end)
        {
            now += deltaT;
            flow.push(now, {{1.0}, {velocity(now)}});
        }
    }
};

TEST_F(FlowCycle, ForetellsAPeriodicFlowFromFewFields)
{
    solveTo(1.95 * period, beat);
    EXPECT_EQ(flow.departure(), mri::unlimited);
    solveTo(2.3 * period, beat);
    EXPECT_LT(flow.departure(), 1.5e-3);

    std::set<mri::Index> fields;
    for (int n = 0; n < 3000; ++n)
    {
        const double time = now + 1e-3 * n;
        const mri::FlowBlend blend = flow.at(time);
        mri::Vec3 u;
        for (const int term : {0, 1})
        {
            fields.insert(blend.fields[term]);
            u += blend.weights[term]
                 * flow.field(blend.fields[term]).velocity[0];
        }
        ASSERT_LT(mag(u - beat(time)), 2e-3) << time;
    }
    EXPECT_LT(fields.size(), 120U);
}

TEST_F(FlowCycle, ABriefChangeCountsForTwoPeriods)
{
    const auto jolted = [](double time) {
        return beat(time)
               + mri::Vec3{0, std::abs(time - 2) < 0.01 ? 0.13 : 0, 0};
    };
    for (const double periods : {0.1, 1.0, 1.9})
    {
        solveTo(2 + periods * period, jolted);
        EXPECT_NEAR(flow.departure(), 0.1, 0.005) << periods;
    }
    solveTo(2 + 2.1 * period, jolted);
    EXPECT_LT(flow.departure(), 1.5e-3);
}

} // namespace
