// SPDX-License-Identifier: GPL-3.0-or-later

// What the libFuzzer targets share. A parser may throw mri::Error; any other
// exception, and any result that breaks a promise, is a finding.

#ifndef support_fuzzing_H
#define support_fuzzing_H

#include "Block.H"
#include "Error.H"

#include <cfenv>
#include <complex>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include <unistd.h>

namespace fuzzing
{

inline void require(bool holds, const char* promise)
{
    if (!holds)
    {
        std::cerr << "Broken promise: " << promise << '\n';
        std::abort();
    }
}

inline bool isFinite(const mri::Vec3& v)
{
    return std::isfinite(v.x + v.y + v.z);
}

inline bool isFinite(const std::complex<double>& z)
{
    return std::isfinite(z.real() + z.imag());
}

inline void checkBlock(const mri::Block& block)
{
    require(
        block.duration > 0 && std::isfinite(block.duration),
        "a block lasts some time");
    require(
        isFinite(block.k({}, block.duration))
            && isFinite(block.windingIntegral(0, block.duration)),
        "gradients are finite");
    require(
        std::is_sorted(block.corners.begin(), block.corners.end()),
        "corners rise");
    if (const auto& pulse = block.pulse)
    {
        require(
            std::isfinite(pulse->flipAngle() + pulse->phase + pulse->centre)
                && pulse->shape->resolution() > 0,
            "a pulse is finite");
    }
    if (const auto& readout = block.readout)
    {
        require(
            std::isfinite(readout->receiverPhase(readout->nSamples - 1))
                && readout->sampleTime(0) > 0,
            "a readout is finite");
    }
}

//- Holds the input for a parser that takes a path
class InputFile
{
    std::string stem_ = std::filesystem::temp_directory_path()
                        / mri::text("blochFuzz", getpid());
    std::string path_;

public:
    InputFile(const std::string& contents, const char* extension)
        : path_(stem_ + extension)
    {
        std::ofstream(path_, std::ios::binary) << contents;
    }

    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;

    ~InputFile() { unlink(path_.c_str()); }

    const std::string& stem() const { return stem_; }

    const std::string& path() const { return path_; }
};

//- While it lives, arithmetic traps as it does in OpenFOAM's programs
struct Traps
{
    static constexpr int kinds = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;

    Traps() { feenableexcept(kinds); }

    ~Traps() { fedisableexcept(kinds); }
};

//- Call read(), whose refusal must name the file
template<class Function>
void readOrRefuse(const std::string& name, const Function& read)
{
    try
    {
        const Traps traps;
        read();
    }
    catch (const mri::Error& error)
    {
        require(
            std::string(error.what()).find(name) != std::string::npos,
            "a refusal names the file");
    }
}

} // namespace fuzzing

#endif
