// SPDX-License-Identifier: GPL-3.0-or-later

// The Pulseq reader gives a sequence of finite numbers, or names the file.

#include "PulseqFile.H"
#include "fuzzing.H"
#include "pulseq.H"

namespace
{

//- A few bytes may rightly unpack to millions of samples, which takes so long
//  that the search would stall
bool hasLongShapes(const std::string& contents)
{
    const mri::PulseqFile file(contents, "fuzz.seq");
    return std::any_of(
        file.shapes.begin(), file.shapes.end(),
        [](const auto& shape) { return shape.second.size() > 5000; });
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const std::string contents(data, data + size);
    mri::PulseqSettings settings;
    settings.period = size % 2 ? 0.8 : 0;
    if (contents.find(" TE") != std::string::npos)
    {
        settings.softDelays["TE"] = 3e-3;
    }
    fuzzing::readOrRefuse(
        "fuzz.seq",
        [&]
        {
            if (hasLongShapes(contents))
            {
                return;
            }
            std::set<std::string> warnings;
            const mri::Sequence sequence =
                mri::readPulseq(contents, "fuzz.seq", settings, warnings);
            for (mri::Index i = 0; i < sequence.size(); ++i)
            {
                fuzzing::checkBlock(sequence[i]);
            }
        });
    return 0;
}
