// SPDX-License-Identifier: GPL-3.0-or-later

// A scan is the sum of its sources, and its checkpoint a list of named records.

#include "Bench.H"
#include "Folder.H"
#include "checkpointFiles.H"

#include <gtest/gtest.h>

using namespace oracle;
using namespace support;

namespace
{

//- Its n-th sample is n. It gives each readout's samples a block late.
class Counter : public mri::SignalSource
{
    mri::Playhead playhead_;
    double nGiven_ = 0;

public:
    Counter(const mri::Sequence& sequence, mri::Index nCoils = 1)
        : SignalSource("counter", nCoils), playhead_{sequence}
    {
    }

    const mri::Playhead& playhead() const override { return playhead_; }

    bool followsLiveFlow() const override { return false; }

    void step(double /*until*/) override
    {
        const double before = playhead_.samplesPassed();
        playhead_.pass(
            {playhead_.progress.clock.block, 0, playhead_.block().duration});
        while (nGiven_
               < (playhead_.finished() ? playhead_.samplesPassed() : before))
        {
            *samples.extend(1) = nGiven_++;
        }
    }

    Cost cost() const override { return {1000, 0, 0}; }

    std::string description() const override { return "counts"; }

    void judge(mri::Findings& /*findings*/) const override {}

    void save(const std::string& /*path*/, const ScanState& /*scan*/) override
    {
    }

    ScanState restore(const std::string& /*path*/) override { return {}; }
};

TEST(Sources, AreSummedWhateverTheirPace)
{
    const auto bench = smallRun();
    bench->numerics.echo = mri::EchoOn::points;
    bench->numerics.pointsPerVoxel = 1;
    const Signal alone = bench->run().signal;
    ASSERT_EQ(alone.size(), 6U);

    const auto scan = bench->start();
    scan->add(std::make_shared<Counter>(bench->sequence));
    EXPECT_THROW(
        scan->add(std::make_shared<Counter>(bench->sequence, 2)), mri::Error);
    EXPECT_NEAR(scan->cost().coreTime, 1000, 1);
    bench->signal.clear();
    bench->finish(*scan);
    ASSERT_EQ(bench->signal.size(), alone.size());
    for (std::size_t n = 0; n < alone.size(); ++n)
    {
        EXPECT_EQ(bench->signal[n], alone[n] + static_cast<double>(n));
    }
}

TEST(Sources, NoSampleIsHandedOnBeforeItsTime)
{
    const auto bench = smallRun();
    bench->numerics.echo = mri::EchoOn::points;
    bench->numerics.pointsPerVoxel = 1;

    // The first readout has its samples at 1.25 and 1.75 ms
    bench->start()->advanceTo(1.5e-3, *bench);
    EXPECT_EQ(bench->signal.size(), 1U);
}

TEST(Records, HaveNamesAndVersionsAndNoticeAnyDamage)
{
    const Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    const auto bench = smallRun();
    bench->numerics.echo = mri::EchoOn::points;
    bench->numerics.pointsPerVoxel = 1;
    const auto scan = bench->start();
    scan->advanceTo(3.5e-3, *bench);
    scan->save(path, 0);
    const std::string intact = folder.read("checkpoint");
    const auto verdict = [&](const std::string& contents) -> std::string
    {
        folder.write("checkpoint", contents);
        try
        {
            scan->restore(path);
            return "accepted";
        }
        catch (const mri::Error& error)
        {
            return error.what();
        }
    };
    EXPECT_EQ(verdict(intact), "accepted");

    const std::size_t first = intact.find("samples") - 4;
    ASSERT_LT(first, intact.find("errorProbes"));
    ASSERT_NE(intact.find("pointWindow"), std::string::npos);
    for (std::size_t place = first; place < intact.size(); ++place)
    {
        std::string damaged = intact;
        damaged[place] = static_cast<char>(damaged[place] ^ 0x40);
        EXPECT_NE(verdict(damaged), "accepted") << place;
        EXPECT_PRED_FORMAT2(
            testing::IsSubstring, "cut short",
            verdict(intact.substr(0, place)));
    }

    // The last record's checksum is followed by four zeros and another
    std::string newer = intact;
    ++newer[newer.find("pointWindow") + std::strlen("pointWindow")];
    newer = resealed(
        resealed(newer.substr(0, newer.size() - 12)) + std::string(12, 0));
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "record 'pointWindow' has version 2",
        verdict(newer));
}

TEST(Heartbeat, LetsAUniformFlowWithAPeriodBeReused)
{
    Scan scan;
    for (int n = 0; n < 96; ++n)
    {
        scan = scan + excite(30) + bipolar(0.5)
               + Scan{
                   lobe({}, 1e-4, 1),
                   lobe(
                       {0, 0, 1000},
                       4e-3 - durationOf(excite(30) + bipolar(0.5)) - 1e-4)};
    }
    Bench bench(column(0.02, 40), scan, {0.02, 0.002});
    const double period = 0.032;
    const auto velocity = [period](double time)
    {
        EXPECT_LE(time, period);
        return mri::Vec3{0, 0, 0.2 + 0.1 * std::sin(2 * pi * time / period)};
    };
    bench.flow = std::make_unique<mri::UniformFlow>(
        bench.mesh, velocity, nullptr, period);
    bench.numerics.echo = mri::EchoOn::points;
    bench.numerics.pointsPerVoxel = 4;
    const Signal full = bench.run().signal;

    bench.numerics.history = mri::HistoryPlay::reuse;
    const auto reused = bench.start();
    bench.signal.clear();
    bench.finish(*reused);
    EXPECT_TRUE(reused->replaying());
    EXPECT_LT(relativeError(bench.signal, full), 5e-3);
}

} // namespace
