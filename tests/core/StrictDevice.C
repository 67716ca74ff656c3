// SPDX-License-Identifier: GPL-3.0-or-later

#include "StrictDevice.H"

#include "Error.H"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <map>

namespace support
{

namespace
{

//- Only addresses are reserved; pages are taken as they are used
constexpr std::size_t capacity = std::size_t{16} << 30U;

//- After each array, to show writes past its end
constexpr std::size_t gap = 256;

//- As a double or a float this is NaN, and as an index -1
constexpr char poison = -1;

struct Arena
{
    char* start = static_cast<char*>(mmap(
        nullptr, capacity, PROT_NONE,
        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
    std::size_t used = 0;

    //- The bytes of each array in use
    std::map<const char*, std::size_t> sizes;

    //- Every launch changes the protection of all pages, so they should be few
    Arena() { madvise(start, capacity, MADV_HUGEPAGE); }

    //- What is in use, in whole huge pages
    std::size_t guarded() const
    {
        constexpr std::size_t hugePage = std::size_t{2} << 20U;
        return (used / hugePage + 2) * hugePage
               - reinterpret_cast<std::uintptr_t>(start) % hugePage;
    }

    void requireArray(const void* memory, std::size_t bytes) const
    {
        const auto* first = static_cast<const char*>(memory);
        auto after = sizes.upper_bound(first);
        if (after == sizes.begin()
            || first + bytes
                   > std::prev(after)->first + std::prev(after)->second)
        {
            throw mri::Error(
                "a copy does not lie within one of the device's arrays");
        }
    }
};

Arena& arena()
{
    static Arena only;
    return only;
}

} // namespace

bool StrictDevice::overran = false;

StrictDevice::Access::Access()
{
    mprotect(arena().start, arena().guarded(), PROT_READ | PROT_WRITE);
}

StrictDevice::Access::~Access()
{
    mprotect(arena().start, arena().guarded(), PROT_NONE);
}

void StrictDevice::refuseHostPointers(const void* arguments, std::size_t bytes)
{
    const auto page = static_cast<std::uintptr_t>(getpagesize());
    for (std::size_t at = 0; at + sizeof(char*) <= bytes; at += sizeof(char*))
    {
        char* address = nullptr;
        std::memcpy(
            &address, static_cast<const char*>(arguments) + at,
            sizeof(address));
        const auto number = reinterpret_cast<std::uintptr_t>(address);
        const bool onDevice =
            number - reinterpret_cast<std::uintptr_t>(arena().start) < capacity;

        // Smaller numbers are counts; mincore fails where nothing is mapped
        unsigned char resident = 0;
        if (!onDevice && number >> 44U != 0 && number >> 48U == 0
            && mincore(address - number % page, 1, &resident) == 0)
        {
            throw mri::Error(
                "byte ", at, " of a kernel's arguments is a host pointer");
        }
    }
}

void* StrictDevice::allocate(std::size_t bytes)
{
    char* memory = arena().start + arena().used;
    const std::size_t taken = (bytes / gap + 2) * gap;
    arena().used += taken;
    arena().sizes[memory] = bytes;
    const Access access;
    std::memset(memory, poison, taken);
    return memory;
}

void StrictDevice::release(void* memory) noexcept
{
    auto* first = static_cast<char*>(memory);
    const std::size_t bytes = arena().sizes[first];
    {
        const Access access;
        overran =
            overran
            || std::count(first + bytes, first + bytes + gap, poison) != gap;
        std::memset(first, poison, bytes);
    }
    arena().sizes.erase(first);
    arena().used = arena().sizes.empty() ? 0 : arena().used;
}

void StrictDevice::upload(void* to, const void* from, std::size_t bytes)
{
    arena().requireArray(to, bytes);
    const Access access;
    std::memcpy(to, from, bytes);
}

void StrictDevice::download(void* to, const void* from, std::size_t bytes)
{
    arena().requireArray(from, bytes);
    const Access access;
    std::memcpy(to, from, bytes);
}

} // namespace support
