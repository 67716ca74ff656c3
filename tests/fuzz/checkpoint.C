// SPDX-License-Identifier: GPL-3.0-or-later

// A run goes on from any checkpoint that is not refused.

#include "Checkpoint.H"
#include "checkpointFiles.H"
#include "fuzzing.H"

namespace
{

void resumeFrom(const std::string& contents)
{
    static const auto bench = support::smallRun();
    const auto simulation = bench->start();
    const fuzzing::InputFile file(contents, ".checkpoint");
    bool accepted = false;
    fuzzing::readOrRefuse(
        file.path(),
        [&]
        {
            mri::Checkpoint::read(file.path(), *simulation);
            accepted = true;
        });
    if (!accepted)
    {
        return;
    }

    bench->signal.clear();
    try
    {
        const fuzzing::Traps traps;
        bench->finish(*simulation);
    }
    catch (const mri::Error&)
    {
        // The solver stops if M is far longer than M0
        return;
    }
    for (const auto& [x, y, z] : bench->M)
    {
        fuzzing::require(fuzzing::isFinite({x, y, z}), "M is finite");
    }
    for (const std::complex<double>& value : bench->signal)
    {
        fuzzing::require(fuzzing::isFinite(value), "the signal is finite");
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    // The search would never get past the checksums by itself
    resumeFrom(support::resealed({data, data + size}));
    return 0;
}
