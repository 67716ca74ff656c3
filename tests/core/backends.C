// SPDX-License-Identifier: GPL-3.0-or-later

// Every back end and instruction set gives the same results.

#include "Bench.H"
#include "Checkpoint.H"
#include "Error.H"
#include "StrictDevice.H"
#include "backendTrial.H"
#include "foamCases.H"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <dlfcn.h>

#include <atomic>

namespace mri
{
std::unique_ptr<Backend> makeThrustHostBackend();
}

using namespace oracle;
using namespace support;

namespace
{

std::atomic<long> nAllocations{0};

void addEffectsAndMotion(Bench& b)
{
    b.spins.others["diffusivity"].uniform = 1e-7;
    b.spins.others["T2prime"].uniform = 0.02;
    b.spins.stray = {{0.05, 0, 0.1}, {0, 0, 1}, 1.5, true, {{0.002, 1e-3}}};
    b.spins.agent = {4, 6, [](double time) { return 300 * time; }, 5};
    b.numerics.maxStates = 7;
    b.flow = std::make_unique<mri::SnapshotFlow>(
        std::vector{0.0, 0.02}, 0,
        [&b](mri::Index snapshot)
        {
            mri::FlowField field = mri::uniformField(b.mesh, {0.1, 0, 0.3});
            field.exchange.assign(field.flux.size(), 0);
            field.meshFlux = mri::uniformField(b.mesh, {0, 0.05, 0}).flux;
            for (int i = 0; i < b.mesh.nCells(); ++i)
            {
                const mri::Vec3 r = b.mesh.centre(i);
                const mri::Tensor3 one{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
                field.eddies.push_back({(0.01 + r.x) * one, 2e-3 + 0.1 * r.z});
                field.moved.push_back(
                    {r + mri::Vec3{0, 1e-3 * snapshot, 0},
                     b.mesh.volume(i),
                     {0, 0.05, 0},
                     one});
                field.velocity[i].y = 0.05;
            }
            return field;
        });
}

//- Uses every kernel: shear, a cyclic, transverse inflow, fields and coils.
//  From variant 5 the echo is on points, 7 reuses the history, and 8 has every
//  further term on a moving mesh.
std::unique_ptr<Bench> busyBench(int variant)
{
    auto b = std::make_unique<Bench>(
        BoxMesh({6e-3, 5e-3, 0.011}, 7, 6, 13, true), shortScan(4),
        Tissue{1, 0.1});
    b->spins.coils.resize(2);
    for (int i = 0; i < b->mesh.nCells(); ++i)
    {
        const mri::Vec3 r = b->mesh.centre(i);
        b->spins.T2.values.push_back(0.1 + 5 * r.x);
        b->spins.offResonance.values.push_back(1e4 * r.y);
        b->spins.transmit.values.push_back(1 + 20 * r.x);
        b->spins.coils[0].emplace_back(1, 100 * r.x);
        b->spins.coils[1].emplace_back(100 * r.y, 0.5);
    }
    b->spins.inflow = [](mri::Index face) {
        return mri::Vec3{face % 2 ? 0.2 : 0, 0, 0.9};
    };
    b->setFlow(
        [](const mri::Vec3& r) {
            return mri::Vec3{-20 * r.y, 20 * r.x, 0.2 - 9e3 * r.x * r.x};
        });
    b->numerics.scheme =
        variant == 1 ? mri::Scheme::linearUpwind : mri::Scheme::upwind;
    if (variant == 3 || variant == 4)
    {
        b->sequence = toSequence(
            excite(30) + excite(40, 70) + Scan{lobe({90, 0, 0}, 3e-4, 3)});
        b->numerics.scheme =
            variant == 3 ? mri::Scheme::dG : mri::Scheme::upwind;
        b->numerics.timeScheme =
            variant == 3 ? mri::TimeScheme::Lie : mri::TimeScheme::RK54;
        b->numerics.relTol = 1e-2;
        b->numerics.absTol = 1e-2;
    }
    if (variant >= 5)
    {
        b->numerics.echo = mri::EchoOn::points;
        b->numerics.pointsPerVoxel = 12;
        b->spins.inflow = [](mri::Index) { return mri::Vec3{0, 0, 0.9}; };
    }
    if (variant == 7)
    {
        Scan scan;
        for (int i = 0; i < 64; ++i)
        {
            scan = scan
                   + Scan{
                       {1e-5, {}, 30},
                       lobe({400, 0, 0}, 5e-3, i < 40 ? 0 : 3),
                       lobe({0, 0, 900}, 5e-3)};
        }
        b->sequence = toSequence(scan);
        b->flow = std::make_unique<mri::Flow>();
        b->spins.T1.uniform = 0.01;
        b->numerics.maxStates = 3;
        b->numerics.history = mri::HistoryPlay::reuse;
    }
    if (variant == 2)
    {
        b->numerics.frame = mri::Frame::laboratory;
    }
    if (variant == 2 || variant == 6)
    {
        b->flow = std::make_unique<mri::UniformFlow>(
            b->mesh,
            [](double t) {
                return mri::Vec3{0.05, -t, 0.3 * std::cos(300 * t)};
            });
    }
    if (variant == 8)
    {
        addEffectsAndMotion(*b);
    }
    return b;
}

void expectSameAsCpu(const std::function<void(Bench&)>& runOtherwise)
{
    for (const int variant : {0, 1, 2, 3, 4, 5, 6, 7, 8})
    {
        const auto cpu = busyBench(variant);
        const auto other = busyBench(variant);
        cpu->run();
        runOtherwise(*other);

        // A history is stored for reuse in single precision
        EXPECT_LT(
            relativeError(other->signal, cpu->signal),
            variant == 7 ? 1e-8 : 1e-11)
            << variant;
        EXPECT_LT(largestDifference(other->M, cpu->M), 1e-11) << variant;
    }
}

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
    for (const int variant : {0, 1, 2, 5, 7, 8})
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

TEST(Backends, MemoryFollowsTheBatchAndNotThePoints)
{
    const auto bytesFor = [](double pointsPerVoxel)
    {
        const auto b = busyBench(6);
        b->numerics.pointsPerVoxel = pointsPerVoxel;
        b->numerics.pointsPerBatch = 512;
        const auto scan = b->start();
        return static_cast<double>(b->backend->bytesInUse);
    };
    EXPECT_NEAR(bytesFor(960) / bytesFor(96), 1, 0.02);
}

TEST(Backends, NothingAllocatesInTheTimeLoop)
{
    for (const int variant : {0, 1, 2, 3, 4, 5, 6})
    {
        const auto b = busyBench(variant);
        b->signal.reserve(1000);
        const auto simulation = b->start();

        // The first steps load the fields of a flow that changes
        simulation->advanceTo(variant == 2 || variant == 6 ? 1e-4 : 0, *b);
        const long before = nAllocations;
        const std::size_t bytes = b->backend->bytesInUse;
        simulation->advanceTo(mri::unlimited, *b);

        // Points list each pulse's samples on the host; no array is allocated
        const long perPulse = variant >= 5 ? 10 : 0;
        EXPECT_LE(nAllocations - before, 4 * perPulse) << variant;
        EXPECT_GT(before, 0);
        EXPECT_EQ(b->backend->bytesInUse, bytes);
    }
}

TEST(Checkpoint, MovesBetweenBackEndsInTheMiddleOfAPulse)
{
    const Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    expectSameAsCpu(
        [&](Bench& b)
        {
            auto first = b.start();
            const double inAPulse =
                b.sequence.duration() > 8.3e-3 ? 8.3e-3 : 1.9e-3;
            while (first->time() < inAPulse)
            {
                first->step(mri::unlimited, b);
            }
            mri::Checkpoint::write(path, *first, 42);
            first.reset();

            b.backend = mri::makeThrustHostBackend();
            const auto second = b.start();
            EXPECT_EQ(mri::Checkpoint::read(path, *second), 42U);
            b.finish(*second);
        });
}

TEST(Checkpoint, RefusesDamageAndOtherRuns)
{
    const Scratch folder;
    const std::string path = folder.path() / "checkpoint";
    const auto b = busyBench(0);
    mri::Checkpoint::write(path, *b->start(), 0);
    const std::string intact = folder.read("checkpoint");
    const auto expectRefusal =
        [&](const std::string& contents, const char* words)
    {
        folder.write("checkpoint", contents);
        try
        {
            mri::Checkpoint::read(path, *b->start());
            ADD_FAILURE() << "no error for: " << words;
        }
        catch (const mri::Error& error)
        {
            EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
        }
    };
    expectRefusal(intact.substr(0, intact.size() - 100), "cut short");
    expectRefusal(
        std::string(intact).replace(intact.size() / 2, 4, "oops"), "damaged");
    expectRefusal(
        std::string(intact).replace(intact.find('\n') + 1, 1, "9"),
        "format version 9");
    b->spins.T1.uniform = 1.01;
    expectRefusal(intact, "spins");
    b->sequence = toSequence(shortScan(5));
    expectRefusal(intact, "sequence");
}

} // namespace

[[gnu::noinline]] void*
operator new(std::size_t bytes, const std::nothrow_t& /*unused*/) noexcept
{
    ++nAllocations;
    return std::malloc(bytes ? bytes : 1);
}

[[gnu::noinline]] void* operator new(std::size_t bytes)
{
    if (void* memory = operator new(bytes, std::nothrow))
    {
        return memory;
    }
    throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* memory) noexcept
{
    std::free(memory);
}

[[gnu::noinline]] void
operator delete(void* memory, std::size_t /*bytes*/) noexcept
{
    std::free(memory);
}
