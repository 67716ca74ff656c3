// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseSpectrum.H"
#include "mriConstants.H"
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

TissueBox excitedTissueBoxFor(const ScanLayout& layout)
{
    // Tissue that is tipped by less than this share of the flip angle is left
    // out
    constexpr double weakest = 0.03;
    std::map<const PulseShape*, PulseSpectrum> spectra;
    const Vec3 normal = layout.image.direction(2);
    double height = 0;
    for (const auto& readout : layout.readouts)
    {
        const Block* block = readout.acquisition.excitation;
        const Vec3 gradient =
            readout.imaging() && block ? steadyGradient(*block) : Vec3{};
        const double slope = gammaProton * std::abs(dot(gradient, normal));
        if (slope > 0.99 * gammaProton * mag(gradient))
        {
            const Pulse& pulse = *block->pulse;
            const double reach =
                spectra.try_emplace(pulse.shape.get(), *pulse.shape)
                    .first->second.reach(weakest);
            height = std::max(
                height,
                reach < unlimited
                    ? (twoPi * std::abs(pulse.frequency) + reach) / slope
                    : 0);
        }
    }

    TissueBox box = tissueBoxFor(layout);
    const double layer = dot(box.cellSize, cmptMag(normal));
    const double missing = height - dot(box.size, cmptMag(normal)) / 2;
    if (layer > 0 && missing > 0)
    {
        box.size += 2 * layer * std::round(missing / layer) * cmptMag(normal);
    }
    return box;
}

} // namespace mri
