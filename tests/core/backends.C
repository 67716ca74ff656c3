// SPDX-License-Identifier: GPL-3.0-or-later

// Every back end and instruction set gives the same results.

#include "Error.H"
#include "StrictDevice.H"
#include "backendTrial.H"
#include "busyBench.H"
#include "foamCases.H"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <dlfcn.h>

using namespace oracle;
using namespace support;

namespace
{

TEST(Backends, CudaSourceOnThrustsHostSystem)
{
    expectSameAsCpu(
        [](Bench& b)
        {
            b.backend = mri::makeThrustHostBackend();
            b.run();
        });
}

TEST(Backends, EveryKernelOnAStrictDevice)
{
    std::vector<bool> kernelsRun;
    expectSameAsCpu(
        [&](Bench& b)
        {
            b.backend = makeStrictBackend(kernelsRun);
            b.run();
            b.backend.reset();
        });
    EXPECT_FALSE(StrictDevice::overran);
    for (std::size_t kernel = 0; kernel < kernelsRun.size(); ++kernel)
    {
        EXPECT_TRUE(kernelsRun[kernel])
            << "no variant of busyBench runs kernel " << kernel
            << " of kernels.H";
    }
}

TEST(Backends, TheStrictDeviceCatchesWhatAGpuWould)
{
    std::vector<bool> kernelsRun;
    const auto backend = makeStrictBackend(kernelsRun);
    const std::vector<double> onHost(16, 1);
    const mri::Buffer<double> ones(*backend, onHost);
    {
        const mri::Buffer<double> result(*backend, 15);
        double value = 0;
        result.download(&value, 1);
        EXPECT_TRUE(std::isnan(value));
        EXPECT_THROW(result.download(&value, 1, 15), mri::Error);
        EXPECT_DEATH(std::printf("%g", *ones.data()), "");
        if (StrictDevice::findsHostPointers)
        {
            EXPECT_THROW(
                backend->run(
                    mri::MixArrays{{{onHost.data()}, {1}}, result.data()}, 1),
                mri::Error);
        }
        backend->run(mri::MixArrays{{{ones.data()}, {1}}, result.data()}, 16);
    }
    EXPECT_TRUE(std::exchange(StrictDevice::overran, false));
}

//- A symbol that both define would be taken from this program, also by the
//  library, and the next test would compare the host with itself
TEST(Backends, TheHostsBuildOfTheCudaSourceReplacesNothingInTheLibrary)
{
    const auto backend = mri::makeThrustHostBackend();
    const mri::Backend& onHost = *backend;
    if (void* library = dlopen("libblochCore.so", RTLD_NOW | RTLD_NOLOAD))
    {
        EXPECT_NE(
            dlsym(library, cat("_ZTS", typeid(mri::Backend).name()).c_str()),
            nullptr);
        EXPECT_EQ(
            dlsym(library, cat("_ZTS", typeid(onHost).name()).c_str()),
            nullptr);
        dlclose(library);
    }
    else
    {
        GTEST_SKIP() << "the core is linked in statically";
    }
}

TEST(Backends, CudaOnAGpu)
{
    try
    {
        mri::makeCudaBackend();
    }
    catch (const mri::Error& error)
    {
        GTEST_SKIP() << error.what();
    }
    EXPECT_EQ(
        mri::faultOfGpu(*mri::makeCudaBackend(), *mri::makeCpuBackend()), "");
    expectSameAsCpu(
        [](Bench& b)
        {
            b.backend = mri::makeCudaBackend();
            b.run();
        });
}

TEST(Backends, EveryInstructionSet)
{
    for (const auto target : hwy::SupportedAndGeneratedTargets())
    {
        SCOPED_TRACE(hwy::TargetName(target));
        expectSameAsCpu(
            [target](Bench& b)
            {
                hwy::SetSupportedTargetsForTest(target);
                b.run();
                hwy::SetSupportedTargetsForTest(0);
            });
    }
}

TEST(Backends, SinglePrecisionCostsOnlyRounding)
{
    for (const int variant : {0, 1, 2, 5, 7, 8, 10})
    {
        const auto exact = busyBench(variant);
        const auto single = busyBench(variant);
        const auto strict = busyBench(variant);
        single->numerics.precision = strict->numerics.precision =
            mri::Precision::single;
        std::vector<bool> kernelsRun;
        strict->backend = makeStrictBackend(kernelsRun);
        exact->run();
        for (Bench* bench : {single.get(), strict.get()})
        {
            const double error =
                relativeError(bench->run().signal, exact->signal);
            EXPECT_LT(error, 1e-5) << variant;
            EXPECT_GT(error, 1e-10) << variant;
            EXPECT_LT(largestDifference(bench->M, exact->M), 1e-5) << variant;
        }
    }
    EXPECT_FALSE(StrictDevice::overran);
}

TEST(Backends, BatchesAndBoxesAreAlikeOnAStrictDevice)
{
    for (const int variant : {5, 6, 7, 8})
    {
        const auto whole = busyBench(variant);
        const auto batched = busyBench(variant);
        for (Bench* bench : {whole.get(), batched.get()})
        {
            // Cells are joined only where their spins are alike
            bench->numerics.boxSize = 2e-3;
            bench->spins.offResonance.values.clear();
        }
        batched->numerics.pointsPerBatch = 96;
        std::vector<bool> kernelsRun;
        batched->backend = makeStrictBackend(kernelsRun);

        // A history is stored for reuse in single precision
        EXPECT_LT(
            relativeError(batched->run().signal, whole->run().signal),
            variant == 7 ? 1e-8 : 1e-11)
            << variant;
    }
    EXPECT_FALSE(StrictDevice::overran);
}

} // namespace
