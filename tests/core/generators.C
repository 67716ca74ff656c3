// SPDX-License-Identifier: GPL-3.0-or-later

// The generated sequences keep their timing, limits and encoding.

#include "Bench.H"
#include "Error.H"
#include "SequenceSummary.H"
#include "flash.H"
#include "phaseContrast.H"

#include <gtest/gtest.h>

#include <set>

using namespace mri;

namespace
{

template<class Settings>
Settings usual()
{
    Settings settings;
    settings.flipAngle = 10 * degree;
    settings.sliceThickness = 6e-3;
    settings.fieldOfView[0] = 0.2;
    settings.fieldOfView[1] = 0.1;
    settings.matrix[0] = 32;
    settings.matrix[1] = 8;
    settings.limits = {0.025, 120};
    return settings;
}

//- Zeroth and first moment between two times, about the second, by brute force
std::pair<Vec3, Vec3>
momentsBetween(const Sequence& sequence, double begin, double end)
{
    constexpr int nSteps = 20000;
    const double dt = (end - begin) / nSteps;
    Vec3 zeroth;
    Vec3 first;
    Index block = 0;
    for (int i = 0; i < nSteps; ++i)
    {
        const double time = begin + (i + 0.5) * dt;
        while (sequence.startTime(block + 1) < time)
        {
            ++block;
        }
        const Vec3 area = (oracle::gyromagnetic / (2 * oracle::pi) * dt)
                          * sequence[block]
                                .gradient.at(time - sequence.startTime(block))
                                .value;
        zeroth += area;
        first += (time - end) * area;
    }
    return {zeroth, first};
}

void expectWithinLimits(const Sequence& sequence)
{
    const SequenceSummary summary(sequence);
    EXPECT_FALSE(summary.jumps);
    EXPECT_LE(maxMag(summary.peakGradient), 0.025 * (1 + 1e-9));
    EXPECT_NEAR(maxMag(summary.peakSlewRate), 120, 1e-4);
}

TEST(Flash, CartesianLinesAreWhereAndWhenTheyShouldBe)
{
    auto settings = usual<FlashSettings>();
    settings.TE = 3e-3;
    settings.TR = 7e-3;
    settings.frames = 2;
    settings.dummies = 3;
    settings.spoilerCycles = 4;
    const Sequence sequence = flash(settings);
    expectWithinLimits(sequence);
    EXPECT_NEAR(sequence.duration(), 19 * 7e-3, 1e-12);

    int count = 0;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            EXPECT_NEAR(readout.time(16) - readout.excited, 3e-3, 1e-12);
            const Vec3 k =
                momentsBetween(sequence, readout.excited, readout.time(21))
                    .first;
            EXPECT_LT(mag(k - Vec3{5 / 0.2, (count % 8 - 4) / 0.1, 0}), 1e-3);
            EXPECT_LT(mag(k - readout.k(21)), 1e-3);
            EXPECT_EQ(readout.window().counters.repetition, count++ / 8);
        });
    EXPECT_EQ(count, 16);
}

TEST(Flash, SpokesTurnAndPassThroughTheCentre)
{
    auto settings = usual<FlashSettings>();
    settings.trajectory = Trajectory::radial;
    settings.spokes = 5;
    settings.frames = 2;
    settings.turns = 2;
    const Sequence sequence = flash(settings);
    expectWithinLimits(sequence);

    int count = 0;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            const double angle =
                twoPi * (count % 5 + (count < 5 ? 0 : 0.5)) / 5;
            EXPECT_LT(mag(readout.k(16)), 1e-9);
            EXPECT_LT(
                mag(readout.k(26)
                    - 50 * Vec3{std::cos(angle), std::sin(angle), 0}),
                1e-9);
            ++count;
        });
    EXPECT_EQ(count, 10);
}

TEST(Flash, RefusalsNameTheShortestTimeThatWorks)
{
    for (double FlashSettings::*time :
         {static_cast<double FlashSettings::*>(&FlashSettings::TE),
          static_cast<double FlashSettings::*>(&FlashSettings::TR)})
    {
        auto settings = usual<FlashSettings>();
        settings.*time = 1e-4;
        try
        {
            flash(settings);
            ADD_FAILURE() << "accepted";
        }
        catch (const Error& error)
        {
            const std::string message = error.what();
            settings.*time =
                std::stod(message.substr(message.rfind(" is ") + 4));
        }
        EXPECT_NO_THROW(flash(settings));
        settings.*time -= 1.1e-6;
        EXPECT_THROW(flash(settings), Error);
    }
}

TEST(Flash, RfSpoiling)
{
    const auto phases = [](RfSpoiling spoiling, unsigned seed)
    {
        auto settings = usual<FlashSettings>();
        settings.rfSpoiling = spoiling;
        settings.phaseIncrement = 117 * degree;
        settings.seed = seed;
        std::vector<double> list;
        forEachAcquisition(
            flash(settings),
            [&](const Acquisition& readout)
            {
                EXPECT_EQ(
                    readout.window().phase, readout.excitation->pulse->phase);
                list.push_back(readout.window().phase);
            });
        return list;
    };
    EXPECT_EQ(phases(RfSpoiling::none, 1), std::vector<double>(8));
    EXPECT_NEAR(
        phases(RfSpoiling::quadratic, 1)[7] / degree, 117 * 28 % 360, 1e-9);
    EXPECT_EQ(phases(RfSpoiling::random, 5), phases(RfSpoiling::random, 5));
    EXPECT_NE(phases(RfSpoiling::random, 5), phases(RfSpoiling::random, 6));
}

TEST(PhaseContrast, FirstMomentsGiveTheVencOnEachAxis)
{
    auto settings = usual<PhaseContrastSettings>();
    settings.venc = 0.8;
    settings.directions = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    settings.partitions = 2;
    settings.TE = 5e-3;
    const Sequence sequence = phaseContrast(settings);
    expectWithinLimits(sequence);
    EXPECT_EQ(sequence.nReadouts(), 64);

    Vec3 reference;
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            const Counters& counters = readout.window().counters;
            const auto [k, firstMoment] =
                momentsBetween(sequence, readout.excited, readout.time(16));
            EXPECT_NEAR(readout.time(16) - readout.excited, 5e-3, 1e-12);
            EXPECT_LT(
                mag(k
                    - Vec3{0, (counters.line - 4) / 0.1, (counters.partition - 1) / 6e-3}),
                1e-2);
            EXPECT_LT(mag(firstMoment - readout.firstMoment), 1e-5);
            if (counters.set == 0)
            {
                reference = firstMoment;
                EXPECT_NEAR(firstMoment.x, 0, 1e-5);
                EXPECT_NEAR(
                    counters.partition == 1 ? firstMoment.z : 0, 0, 1e-5);
                return;
            }
            EXPECT_LT(
                mag(firstMoment - reference
                    + (0.5 / 0.8) * settings.directions[counters.set - 1]),
                1e-5);
        });
}

TEST(PhaseContrast, CineAcquiresEveryLineOfEveryPhaseInItsWindow)
{
    auto settings = usual<PhaseContrastSettings>();
    settings.venc = 1;
    settings.directions = {{0, 0, 1}};
    settings.period = 0.2;
    settings.cardiacPhases = 4;
    settings.TR = 7e-3;
    settings.dummies = 9;

    std::set<std::array<int, 3>> seen;
    const Sequence sequence = phaseContrast(settings);
    forEachAcquisition(
        sequence,
        [&](const Acquisition& readout)
        {
            const Counters& counters = readout.window().counters;
            EXPECT_TRUE(seen.insert({counters.cardiacPhase, counters.line,
                                     counters.set})
                            .second);
            EXPECT_NEAR(
                std::fmod(readout.excited, 0.2),
                0.05 * counters.cardiacPhase + 0.02, 0.025);
            EXPECT_GT(readout.excited, 9 * 7e-3);
        });
    EXPECT_EQ(seen.size(), 4U * 8 * 2);

    settings.cardiacPhases = 15;
    EXPECT_THROW(phaseContrast(settings), Error);
}

} // namespace
