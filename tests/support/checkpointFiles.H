// SPDX-License-Identifier: GPL-3.0-or-later

// Checkpoints whose checksums are right and whose contents are not.

#ifndef support_checkpointFiles_H
#define support_checkpointFiles_H

#include "Bench.H"

#include <zlib.h>

#include <cstring>

namespace support
{

//- Places in a checkpoint of format 1, from docs/formats.md [bytes]
struct CheckpointLayout
{
    static constexpr std::size_t integers = 23;
    static constexpr std::size_t doubles = integers + 16;
    static constexpr std::size_t firstChecksum = integers + 256;
    static constexpr std::size_t carriers = firstChecksum + 8;
};

//- With both checksums made to fit what stands before them
inline std::string resealed(std::string contents)
{
    using Layout = CheckpointLayout;
    if (contents.size() < Layout::carriers + 8)
    {
        return contents;
    }
    for (const std::size_t end : {Layout::firstChecksum, contents.size() - 8})
    {
        const std::uint64_t checksum = crc32_z(
            0, reinterpret_cast<const Bytef*>(&contents[Layout::integers]),
            end - Layout::integers);
        std::memcpy(&contents[end], &checksum, sizeof(checksum));
    }
    return contents;
}

//- Six blocks of 1 ms, with three pulses, on two cells of flowing spins
inline std::unique_ptr<Bench> smallRun()
{
    const oracle::Piece pulse{1e-3, {}, 40};
    const oracle::Piece readout{1e-3, {0, 0, 0.01}, 0, 0, 0, 2};
    auto bench = std::make_unique<Bench>(
        column(2e-3, 2),
        oracle::Scan{pulse, readout, pulse, readout, pulse, readout},
        oracle::Tissue{});
    bench->setPlugFlow(0.1);
    bench->numerics.maxStates = 5;
    return bench;
}

} // namespace support

#endif
