// SPDX-License-Identifier: GPL-3.0-or-later

// What a scan allocates, and when. The operator new here counts for the whole
// test program.

#include "busyBench.H"

#include <gtest/gtest.h>

#include <atomic>

using namespace support;

namespace
{

std::atomic<long> nAllocations{0};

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
