// SPDX-License-Identifier: GPL-3.0-or-later

#include "RawData.H"
#include "SignalFile.H"

#include <set>

namespace mri
{

double bytesForExport(const ScanLayout& layout, Index nCoils)
{
    std::set<std::array<int, 5>> kSpaces;
    double nSamples = 0;
    for (const ScanLayout::Entry& entry : layout.readouts)
    {
        const Counters& c = entry.counters;
        kSpaces.insert(
            {c.slice, c.contrast, c.repetition, c.cardiacPhase, c.set});
        nSamples += entry.acquisition.window().nSamples;
    }

    // Off a grid, the lists of samples grow by doubling
    const double values =
        !layout.kSpace.makesImage() ? 0
        : layout.kSpace.cartesian
            ? (sizeOf(kSpaces) + sizeOf(layout.sliceOffsets) + 1.0) * nCoils
                  * sizeof(Complex)
                  * static_cast<double>(layout.encoded.nVoxels())
            : 3 * nSamples * (1.0 * nCoils * sizeof(Complex) + sizeof(Vec3));
    constexpr double forHdf5 = 16e6;
    return values + 64.0 * sizeOf(layout.readouts)
           + (layout.readouts.empty() ? 0 : forHdf5);
}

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
            layout, facts.separatesSlices);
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
