// SPDX-License-Identifier: GPL-3.0-or-later

#include "FrameTime.H"

#include "Interval.H"

#include <numeric>

namespace mri
{

FrameTime::FrameTime(
    const ImageData& image, const std::vector<double>& shares, double period)
{
    for (const auto& [line, time] : image.lineTimes)
    {
        times.push_back(time);
        weights.push_back(shares.empty() ? 0 : std::max(shares[line], 0.0));
    }
    double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    if (sum == 0)
    {
        // Spokes and spirals all pass the centre of k-space
        times = image.centreTimes;
        weights.assign(times.size(), 1);
        sum = sizeOf(times);
    }

    const double first = image.centreTimes.front();
    Interval window;
    for (std::size_t n = 0; n < times.size(); ++n)
    {
        const double later = period > 0
                                 ? std::remainder(times[n] - first, period)
                                 : times[n] - first;
        weights[n] /= sum;
        mean += weights[n] * later;
        window.include(later);
    }
    mean = period > 0 ? std::fmod(first + mean + period, period) : first + mean;
    width = window.length();
}

} // namespace mri
