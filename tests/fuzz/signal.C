// SPDX-License-Identifier: GPL-3.0-or-later

// The reader of signal.csv gives whole readouts of finite values.

#include "SignalFile.H"
#include "fuzzing.H"

namespace
{

//- Two readouts of two samples, at 0.5, 1.5, 2.5 and 3.5 ms
mri::Sequence twoReadouts()
{
    mri::Block block;
    block.duration = 2e-3;
    mri::Readout& readout = block.readout.emplace();
    readout.nSamples = 2;
    readout.dwell = 1e-3;
    mri::Sequence sequence;
    sequence.append(block);
    sequence.append(block);
    return sequence;
}

void checkReadout(
    const mri::Acquisition& /*acquisition*/,
    const std::vector<mri::Complex>& values)
{
    fuzzing::require(values.size() == 4, "a readout is whole");
    for (const mri::Complex& value : values)
    {
        // Raw data are stored in single precision
        fuzzing::require(
            fuzzing::isFinite(std::complex<float>(value)), "values are finite");
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    static const mri::Sequence sequence = twoReadouts();
    const fuzzing::InputFile file({data, data + size}, ".csv");
    fuzzing::readOrRefuse(
        file.path(),
        [&] { mri::readSignal(file.path(), sequence, 2, checkReadout); });
    return 0;
}
