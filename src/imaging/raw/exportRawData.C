// SPDX-License-Identifier: GPL-3.0-or-later

#include "RawData.H"
#include "SignalFile.H"

namespace mri
{

std::vector<std::string> exportRawData(
    const std::string& folder, const std::string& signalPath,
    const Sequence& sequence, const ScanLayout& layout, const ScanFacts& facts)
{
    if (sequence.echoSample)
    {
        writeFrameMagnitudes(
            folder + "/frames.csv", signalPath, sequence, facts.nCoils);
    }
    if (layout.kSpace.makesImage())
    {
        writeBart(
            folder, gatherImages(signalPath, sequence, layout, facts.nCoils),
            layout);
    }
    const std::string obstacle =
        layout.readouts.empty()
            ? ""
            : writeIsmrmrd(
                folder + "/raw.h5", signalPath, sequence, layout, facts);
    if (obstacle.empty())
    {
        return {};
    }
    return {"no ISMRMRD file is written, since " + obstacle + '.'};
}

} // namespace mri
