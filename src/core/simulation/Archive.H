// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Archive_H
#define mri_Archive_H

#include "Error.H"

#include <zlib.h>

#include <cstring>
#include <fstream>
#include <type_traits>

namespace mri
{

//- A checksum finds damage, but not a file that was wrong when it was sealed
inline void requireIntact(bool holds, const std::string& path)
{
    if (!holds)
    {
        throw Error(
            "checkpoint ", path,
            " is damaged; remove its time folder to resume from the one "
            "before");
    }
}

//- By its bits, since OpenFOAM traps any comparison with a signalling NaN
inline bool sizeIsBelow(double value, double limit)
{
    const auto sizeBits = [](double number)
    {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &number, sizeof(bits));
        return bits << 1;
    };
    return sizeBits(value) < sizeBits(limit);
}

//- Moves plain values to or from a stream, and keeps their checksum
template<class Stream>
class Archive
{
    Stream& stream_;
    const std::string& path_;
    uLong checksum_ = 0;

public:
    Archive(Stream& stream, const std::string& path)
        : stream_(stream), path_(path)
    {
    }

    template<class Type>
    void transfer(Type* values, std::size_t count = 1)
    {
        static_assert(std::is_trivially_copyable_v<Type>);
        const std::size_t bytes = count * sizeof(Type);
        if (count == 0)
        {
            // zlib would take a null pointer as a new start
            return;
        }
        if constexpr (std::is_base_of_v<std::ostream, Stream>)
        {
            stream_.write(
                reinterpret_cast<const char*>(values),
                static_cast<std::streamsize>(bytes));
        }
        else if (!stream_.read(
                     reinterpret_cast<char*>(values),
                     static_cast<std::streamsize>(bytes)))
        {
            throw Error(
                "checkpoint ", path_,
                " is cut short; remove its time folder to resume from the one "
                "before");
        }
        checksum_ =
            crc32_z(checksum_, reinterpret_cast<const Bytef*>(values), bytes);
    }

    //- Write the checksum so far, or read and compare it
    void seal()
    {
        const std::uint64_t expected = checksum_;
        std::uint64_t stored = expected;
        transfer(&stored);
        requireIntact(stored == expected, path_);
    }
};

} // namespace mri

#endif
