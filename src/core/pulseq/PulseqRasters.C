// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqRasters.H"

#include "Raster.H"

namespace mri
{

static void refine(double& raster, double time)
{
    while (!isOn(time, raster) && !PulseqRasters::isFinest(raster))
    {
        raster /= 10;
    }
}

PulseqRasters::PulseqRasters(const Sequence& sequence)
    : block(Raster::gradient),
      gradient(Raster::gradient),
      rf(Raster::rf),
      dwell(Raster::dwell)
{
    const std::vector<bool> waits = sequence.waitsForTriggers();
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& played = sequence[n];
        refine(block, waits[n] ? 0 : played.duration);

        // A sampled gradient may also have points half way between the raster's
        const auto& points = played.gradient.points();
        for (const auto& point : points)
        {
            refine(
                gradient, (points.size() > mostCorners ? 2 : 1) * point.time);
        }
        if (played.pulse)
        {
            refine(rf, played.pulse->delay);
            refine(rf, played.pulse->end());
        }
        if (played.readout)
        {
            refine(rf, played.readout->delay);
            refine(dwell, played.readout->dwell);
        }
    }
}

bool PulseqRasters::suitScanner() const
{
    return block == Raster::gradient && gradient == Raster::gradient
           && rf == Raster::rf && dwell == Raster::dwell;
}

} // namespace mri
