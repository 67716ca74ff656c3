// SPDX-License-Identifier: GPL-3.0-or-later

// What a run says of how far it has got. No test here depends on a speed.

#include "busyBench.H"
#include "runTime.H"
#include "scanReport.H"

#include <gtest/gtest.h>

#include <thread>

using namespace support;

namespace
{

//- Those of busyBench whose history is reused: on the mesh, and along paths
constexpr int reusedVariants[] = {7, 9};

bool says(const std::string& line, const char* words)
{
    return line.find(words) != std::string::npos;
}

TEST(Progress, WorkGrowsAndTimeIsLeftInTheHistoryAndInItsReuse)
{
    for (const int variant : reusedVariants)
    {
        const auto bench = busyBench(variant);
        const auto scan = bench->start();
        mri::ProgressMeter meter(0, bench->sequence.duration());
        mri::SignalSource::Workload before = scan->workload(mri::unlimited);
        EXPECT_EQ(before.done, 0);
        EXPECT_DOUBLE_EQ(before.left, scan->cost().coreTime);

        std::array<int, 2> nWithTimeLeft{};
        while (!scan->finished())
        {
            scan->step(mri::unlimited);
            const auto work = scan->workload(mri::unlimited);
            EXPECT_GE(work.done, before.done);
            EXPECT_LE(work.ofReplay, work.left);
            const std::string line = meter.line(*scan);
            EXPECT_EQ(says(line, "100 %"), scan->finished()) << line;
            if (work.done > before.done && !scan->finished())
            {
                EXPECT_TRUE(says(line, " left")) << line;
                ++nWithTimeLeft[says(line, "reusing the history") ? 1 : 0];
            }
            before = work;
        }
        EXPECT_GT(nWithTimeLeft[0], 0);
        EXPECT_GT(nWithTimeLeft[1], 0);
        EXPECT_EQ(before.ofReplay, 0);
    }
}

//- Takes its time over each launch
class SlowBackend : public mri::Backend
{
    std::unique_ptr<mri::Backend> cpu_ = mri::makeCpuBackend();

public:
    static constexpr double delay = 2e-3;
    int nLaunches = 0;
    bool waits = false;

    std::string description() const override { return "slow"; }

    void* allocate(std::size_t bytes) override { return cpu_->allocate(bytes); }

    void release(void* memory) noexcept override { cpu_->release(memory); }

    void upload(void* to, const void* from, std::size_t bytes) override
    {
        cpu_->upload(to, from, bytes);
    }

    void download(void* to, const void* from, std::size_t bytes) override
    {
        cpu_->download(to, from, bytes);
    }

    mri::FieldView layOut(
        mri::StateNumber* data, mri::Index nRows,
        mri::Index width) const override
    {
        return cpu_->layOut(data, nRows, width);
    }

    void run(const mri::Kernel& kernel, mri::Index count) override
    {
        ++nLaunches;
        std::this_thread::sleep_for(
            std::chrono::duration<double>(waits ? delay : 0));
        cpu_->run(kernel, count);
    }

    void
    sum(const mri::SumKernel& kernel, mri::Index count, double* sums,
        mri::Index nSums) override
    {
        cpu_->sum(kernel, count, sums, nSums);
    }
};

//- A busy machine could only raise the figure, so just its floor is tested
TEST(Progress, ATrialTellsTheTimeOfASlowBackEndWithoutPlayingItAll)
{
    for (const auto history : {mri::HistoryPlay::full, mri::HistoryPlay::reuse})
    {
        const auto bench = busyBench(9);
        bench->numerics.history = history;
        bench->backend = std::make_unique<SlowBackend>();
        auto& backend = dynamic_cast<SlowBackend&>(*bench->backend);
        bench->run();
        const int nInAll = std::exchange(backend.nLaunches, 0);

        const auto scan = bench->start();
        backend.waits = true;
        EXPECT_GT(timeByTrial(*scan), 0.5 * nInAll * SlowBackend::delay);
        EXPECT_FALSE(scan->finished());
    }
}

TEST(Progress, APhaseReportsOnlyToALogAndOnlyOnceALineIsDue)
{
    const mri::Phase unheard("Nothing");
    unheard.reach(0.5);

    std::vector<std::string> lines;
    const mri::ProgressLog log([&](const std::string& line)
                               { lines.push_back(line); });
    const mri::Phase phase("Waiting");
    lines.clear();
    std::this_thread::sleep_for(std::chrono::milliseconds(2100));
    phase.reach(0.25);
    ASSERT_EQ(lines.size(), 1U);
    EXPECT_TRUE(says(lines[0], "Waiting  25 %  ")) << lines[0];
    EXPECT_TRUE(says(lines[0], " left of this")) << lines[0];
}

} // namespace
