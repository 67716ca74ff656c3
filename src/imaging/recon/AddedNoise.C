// SPDX-License-Identifier: GPL-3.0-or-later

#include "AddedNoise.H"

#include "Noise.H"

#include <random>

namespace mri
{

void AddedNoise::addTo(KSpace& kSpace, const std::vector<int>& identity) const
{
    std::vector<unsigned> keys(identity.begin(), identity.end());
    keys.push_back(seed);
    std::seed_seq start(keys.begin(), keys.end());
    std::mt19937 random(start);
    const auto draw = [&random]
    {
        const auto first = static_cast<std::uint32_t>(random());
        return gaussianPair(first, static_cast<std::uint32_t>(random()));
    };

    const std::size_t nSamples = kSpace.coils.front().size();
    const std::size_t nLines = kSpace.lineCounts.size();
    for (std::size_t n = 0; n < nSamples; ++n)
    {
        const auto isZero = [n](const std::vector<Complex>& coil)
        { return coil[n] == 0.0; };
        if (std::all_of(kSpace.coils.begin(), kSpace.coils.end(), isZero))
        {
            continue;
        }
        const double nAverages =
            nLines > 0 ? kSpace.lineCounts[n / (nSamples / nLines)] : 1;
        const Complex common =
            correlation > 0 ? std::sqrt(correlation) * draw() : 0;
        for (std::vector<Complex>& coil : kSpace.coils)
        {
            coil[n] += sigma / std::sqrt(nAverages / kSpace.noiseShare)
                       * (common + std::sqrt(1 - correlation) * draw());
        }
    }
}

std::vector<ImageData>
AddedNoise::addedTo(const std::vector<const ImageData*>& frames) const
{
    std::shared_ptr<KSpace> calibration;
    if (frames.front()->calibration)
    {
        calibration = std::make_shared<KSpace>(*frames.front()->calibration);
        addTo(*calibration, {frames.front()->slice});
    }
    std::vector<ImageData> copies;
    for (const ImageData* frame : frames)
    {
        ImageData& copy = copies.emplace_back(*frame);
        copy.calibration = calibration;
        for (int set = 0; set < sizeOf(copy.sets); ++set)
        {
            addTo(
                copy.sets[set], {copy.slice, copy.contrast, copy.repetition,
                                 copy.cardiacPhase, set});
        }
    }
    return copies;
}

} // namespace mri
