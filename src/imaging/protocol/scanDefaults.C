// SPDX-License-Identifier: GPL-3.0-or-later

#include "scanDefaults.H"

namespace mri
{

double noiseForSnr(const ScanLayout& layout, double snr)
{
    const ScanLayout::Entry* first = nullptr;
    double nSamples = 0;
    const auto image = [](const Counters& c)
    {
        return std::array{c.slice, c.contrast,   c.cardiacPhase,
                          c.set,   c.repetition, c.average};
    };
    for (const auto& readout : layout.readouts)
    {
        first = !first && readout.imaging() ? &readout : first;
        nSamples += readout.imaging()
                            && image(readout.counters) == image(first->counters)
                        ? readout.acquisition.window().nSamples
                        : 0;
    }
    return std::abs(std::sin(first->acquisition.excitation->pulse->flipAngle()))
           * layout.image.voxelVolume() * std::sqrt(nSamples) / snr;
}

TissueBox tissueBoxFor(const ScanLayout& layout)
{
    const ImageGrid& grid = layout.image;
    Vec3 size;
    Vec3 cell;
    for (int axis = 0;
         axis < 3 && layout.kSpace.makesImage() && layout.selective; ++axis)
    {
        const bool slice = grid.size[axis] == 1;
        size += (slice       ? 2
                 : axis == 2 ? 1.5 * grid.size[axis]
                             : std::ceil(0.9 * grid.size[axis]))
                * grid.spacing[axis] * cmptMag(grid.direction(axis));
        cell += (slice ? 0.2 : 1) * grid.spacing[axis]
                * cmptMag(grid.direction(axis));
    }
    return {size, cell};
}

} // namespace mri
