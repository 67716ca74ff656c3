// SPDX-License-Identifier: GPL-3.0-or-later

#include "Sampling.H"

#include "Error.H"

#include <algorithm>
#include <random>

namespace mri
{

std::vector<std::array<Index, 2>>
Sampling::lines(const std::array<Index, 2>& counts) const
{
    // Those with the smallest keys are drawn, with chances that go as their
    // density. The generator's output is the same on every machine.
    std::mt19937 random(seed);
    std::vector<std::pair<double, Index>> keys;
    long nFixed = 0;
    for (Index number = 0; number < counts[0] * counts[1]; ++number)
    {
        bool covered = true;
        bool calibrates = true;
        bool onStep = true;
        double radiusSquared = 0;
        for (const int axis : {0, 1})
        {
            const Index place = axis ? number / counts[0] : number % counts[0];
            const Index offset = place - counts[axis] / 2;
            const Index width = std::max(calibration[axis], 1);
            covered = covered
                      && place < std::ceil(
                             partialFourier[axis] * counts[axis] - 1e-9);
            calibrates = calibrates && offset >= -width / 2
                         && offset < width - width / 2;
            onStep = onStep && offset % steps[axis] == 0;
            radiusSquared += std::pow(2.0 * offset / counts[axis], 2);
        }
        const double draw =
            -std::log(std::ldexp(static_cast<double>(random()) + 0.5, -32));

        // A draw keeps the first line on each axis, which tells the matrix
        const bool isEdge =
            number == counts[0] / 2 || number == counts[1] / 2 * counts[0];
        const bool isFixed = calibrates || isEdge;
        if (covered && (calibrates || onStep))
        {
            keys.emplace_back(
                isFixed ? -1 : draw * (1 + 16 * radiusSquared), number);
            nFixed += isFixed ? 1 : 0;
        }
    }
    const long nKept = std::max(std::lround(sizeOf(keys) / acceleration), 1L);
    if (nKept < nFixed)
    {
        throw Error(
            "an acceleration of ", acceleration, " leaves ", nKept,
            " lines, but calibration and the edges alone need ", nFixed);
    }
    std::sort(keys.begin(), keys.end());
    keys.resize(nKept);
    std::sort(
        keys.begin(), keys.end(),
        [](const auto& a, const auto& b) { return a.second < b.second; });

    std::vector<std::array<Index, 2>> result;
    result.reserve(keys.size());
    for (const auto& [key, number] : keys)
    {
        result.push_back({number % counts[0], number / counts[0]});
    }
    return result;
}

} // namespace mri
