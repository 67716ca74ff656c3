// SPDX-License-Identifier: GPL-3.0-or-later

// When `backend auto` takes a GPU. Processors with handicaps stand in for both.

#include "Buffer.H"
#include "Error.H"
#include "StrictDevice.H"
#include "backendTrial.H"

#include <gtest/gtest.h>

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
        cpu_->run(kernel, count);
    }

    void
    sum(const mri::SumKernel& kernel, mri::Index count, double* sums,
        mri::Index nSums) override
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(slow ? 100 : 0));
        cpu_->sum(kernel, count, sums, nSums);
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
