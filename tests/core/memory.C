// SPDX-License-Identifier: GPL-3.0-or-later

// Memory that is not there is refused when it is asked for, not when it is
// used.

#include "Buffer.H"
#include "Error.H"
#include "Folder.H"
#include "freeMemory.H"

#include <gtest/gtest.h>

using namespace mri;

namespace
{

TEST(Memory, TheTightestOfMachineAndControlGroupsCounts)
{
    const support::Scratch root;
    root.write(
        "proc/meminfo",
        "MemFree: 1 kB\nMemAvailable: 9000 kB\nSwapFree: 1000 kB\n");
    root.write("proc/self/cgroup", "4:memory:/old/step\n0::/job/step\n");
    root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    EXPECT_EQ(freeMemory(1, root.path()).bytes, 10'240'000);
    EXPECT_EQ(freeMemory(4, root.path()).bytes, 2'560'000);

    root.write("sys/fs/cgroup/job/memory.max", "8000000\n");
    root.write("sys/fs/cgroup/job/memory.current", "5000000\n");
    root.write(
        "sys/fs/cgroup/job/memory.stat",
        "anon 7\ninactive_file 300\nactive_file 20\n");
    EXPECT_EQ(freeMemory(1, root.path()).bytes, 3'000'320);

    // In a container the group's own files are at the top
    root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000000\n");
    root.write("sys/fs/cgroup/memory/memory.usage_in_bytes", "500000\n");
    root.write(
        "sys/fs/cgroup/memory/memory.stat",
        "inactive_file 1\ntotal_inactive_file 4000\n");
    EXPECT_EQ(freeMemory(2, root.path()).bytes, 752'000);
}

TEST(Memory, BuffersThatAreNotYetUsedCountAgainstTheRanksShare)
{
    const auto backend = makeCpuBackend({0, 64});
    const auto size = static_cast<std::size_t>(0.7 * freeMemory(64).bytes);
    {
        const Buffer<char> first(*backend, size);
        EXPECT_THROW(Buffer<char>(*backend, size), Error);
    }
    EXPECT_NO_THROW(Buffer<char>(*backend, size));
}

TEST(Memory, SoDoesEveryOtherAllocationOfAJob)
{
    const auto size = static_cast<std::size_t>(0.7 * freeMemory(64).bytes);
    std::vector<char> first;
    std::vector<char> second;
    withinFreeMemory(64, [&] { first.reserve(size); });
    EXPECT_THROW(
        withinFreeMemory(64, [&] { second.reserve(2 * size); }), Error);
    EXPECT_NO_THROW(second.reserve(2 * size));
}

} // namespace
