// SPDX-License-Identifier: GPL-3.0-or-later

// When `backend auto` takes a GPU. Processors with handicaps stand in for both.

#include "Buffer.H"
#include "Error.H"
#include "StrictDevice.H"
#include "TrialScan.H"
#include "backendTrial.H"

#include <gtest/gtest.h>

#include <sstream>
#include <thread>

namespace
{

class Handicapped : public mri::Backend
{
    const std::unique_ptr<mri::Backend> cpu_ = mri::makeCpuBackend();

public:
    //- Thousands of times what the trial's work takes
    bool slow = false;
    std::size_t capacity = 1'000'000'000;

    //- Sums are multiplied by this
    double gain = 1;

    //- The kernel of this number in mri::Kernel is left out, or else throws
    std::optional<std::size_t> faultyKernel;
    bool throws = false;

    std::string description() const override { return "handicapped"; }

    void* allocate(std::size_t bytes) override
    {
        if (bytesInUse + bytes > capacity)
        {
            throw mri::Error("out of memory");
        }
        return cpu_->allocate(bytes);
    }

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
        if (kernel.index() != faultyKernel)
        {
            cpu_->run(kernel, count);
        }
        else if (throws)
        {
            throw mri::Error("the GPU failed to run a kernel: illegal address");
        }
    }

    void
    sum(const mri::SumKernel& kernel, mri::Index count, double* sums,
        mri::Index nSums) override
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(slow ? 100 : 0));
        cpu_->sum(kernel, count, sums, nSums);
        std::for_each(sums, sums + nSums, [this](double& sum) { sum *= gain; });
    }
};

TEST(BackendTrial, AGpuMustHoldTheScanAndBeFaster)
{
    Handicapped gpu;
    Handicapped cpu;
    const mri::Buffer<char> scan(cpu, 4'000'000);
    const auto obstacle = [&] { return mri::obstacleToGpu(&gpu, cpu, 50, {}); };

    cpu.slow = true;
    EXPECT_EQ(obstacle(), "");
    EXPECT_EQ(gpu.bytesInUse, 0U);

    gpu.capacity = 4'500'000;
    EXPECT_EQ(obstacle(), "the GPU has no room for 5 MB a rank");

    gpu.capacity = 6'000'000;
    std::swap(gpu.slow, cpu.slow);
    EXPECT_EQ(obstacle().find("in a short trial the GPU took"), 0U);

    EXPECT_EQ(
        mri::obstacleToGpu(nullptr, cpu, 50, {}), "not every rank has a GPU");
}

//- What `choice` makes of a device, and what it says
std::pair<std::string, std::string> chosen(
    mri::BackendChoice choice,
    const std::function<void(Handicapped&)>& handicap)
{
    std::string note;
    const auto backend = mri::makeBackend(
        choice, {}, note,
        [&]
        {
            auto device = std::make_unique<Handicapped>();
            handicap(*device);
            return device;
        });
    return {backend->description().substr(0, 3), note};
}

void expectFallBack(
    const std::function<void(Handicapped&)>& handicap, const char* reason)
{
    const auto [backend, note] =
        chosen(mri::BackendChoice::automatic, handicap);
    EXPECT_EQ(backend, "cpu");
    EXPECT_PRED_FORMAT2(testing::IsSubstring, reason, note);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "runs on the processor", note);
}

TEST(BackendTrial, AutoTakesADeviceOnlyIfItsNumbersAreRight)
{
    EXPECT_EQ(
        chosen(mri::BackendChoice::automatic, [](Handicapped&) {}),
        std::pair(std::string("han"), std::string()));
    expectFallBack(
        [](Handicapped& gpu) { gpu.gain = 1.0001; },
        "in the trial scan 'upwind on cells', the GPU's result differs from "
        "the processor's by 0.01 %");
    expectFallBack(
        [](Handicapped& gpu) { gpu.gain = NAN; },
        "only the GPU's run ended in an error");
    expectFallBack(
        [](Handicapped& gpu)
        { gpu.faultyKernel = mri::Kernel(mri::AddSlowLayer{}).index(); },
        "on points', the GPU's result differs");
    expectFallBack(
        [](Handicapped& gpu)
        {
            gpu.faultyKernel = mri::Kernel(mri::StartSeries{}).index();
            gpu.throws = true;
        },
        "'reuse on points', only the GPU's run ended in an error: the GPU "
        "failed to run a kernel: illegal address");

    const auto [backend, note] = chosen(
        mri::BackendChoice::cuda, [](Handicapped& gpu) { gpu.gain = 2; });
    EXPECT_EQ(backend, "han");
    EXPECT_EQ(note.find("Warning: do not trust this run"), 0U);
}

TEST(BackendTrial, TheRaceComparesItsSumAndTellsAFaultFromLackOfRoom)
{
    Handicapped gpu;
    Handicapped cpu;
    gpu.gain = 1.0001;
    EXPECT_EQ(
        mri::obstacleToGpu(&gpu, cpu, 50, {}),
        "in a short trial, the GPU's result differs from the processor's");
    gpu.faultyKernel = mri::Kernel(mri::Advect{}).index();
    gpu.throws = true;
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "illegal address",
        mri::obstacleToGpu(&gpu, cpu, 50, {}));
}

TEST(BackendTrial, TheTrialScansRunEveryKernel)
{
    std::vector<bool> kernelsRun;
    EXPECT_EQ(
        mri::faultOfGpu(
            *support::makeStrictBackend(kernelsRun), *mri::makeCpuBackend()),
        "");
    for (std::size_t kernel = 0; kernel < kernelsRun.size(); ++kernel)
    {
        EXPECT_TRUE(kernelsRun[kernel])
            << "no TrialScan runs kernel " << kernel << " of kernels.H";
    }
    EXPECT_FALSE(support::StrictDevice::overran);
}

TEST(BackendTrial, TheReportGivesAVerdictAndTimes)
{
    for (const double gain : {1.0, 1.01})
    {
        std::ostringstream report;
        const bool isFit = mri::reportOnGpu(
            [gain]
            {
                auto device = std::make_unique<Handicapped>();
                device->gain = gain;
                return device;
            },
            report, 2);
        EXPECT_EQ(isFit, gain == 1);
        EXPECT_PRED_FORMAT2(
            testing::IsSubstring,
            isFit ? "times as fast" : "Do not use this GPU", report.str());
    }
}

TEST(BackendTrial, RunsOnAStrictDevice)
{
    std::vector<bool> kernelsRun;
    const auto device = support::makeStrictBackend(kernelsRun);
    Handicapped cpu;
    cpu.slow = true;
    EXPECT_EQ(
        mri::obstacleToGpu(device.get(), cpu, 5, {})
            .find("the GPU has no room"),
        std::string::npos);
    EXPECT_EQ(std::count(kernelsRun.begin(), kernelsRun.end(), true), 3);
    EXPECT_FALSE(support::StrictDevice::overran);
}

} // namespace
