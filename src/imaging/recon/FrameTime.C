// SPDX-License-Identifier: GPL-3.0-or-later

#include "FrameTime.H"

#include "Interval.H"

#include <numeric>

namespace mri
{

FrameTime::FrameTime(
    const ImageData& image, const std::vector<double>& shares,
    const Heartbeat& heart)
{
    for (const auto& [line, time] : image.lineTimes)
    {
        times.push_back(time);
        weights.push_back(shares.empty() ? 0 : std::max(shares[line], 0.0));
    }
    double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    const double first = image.centreTimes.front();
    Interval window;
    for (const double time : times.empty() ? image.centreTimes : times)
    {
        window.include(heart.lead(time, first));
    }
    width = window.length();
    if (sum == 0)
    {
        // Spokes and spirals all pass the centre of k-space
        times = image.centreTimes;
        weights.assign(times.size(), 1);
        sum = sizeOf(times);
    }

    for (std::size_t n = 0; n < times.size(); ++n)
    {
        weights[n] /= sum;
        mean += weights[n] * heart.lead(times[n], first);
    }
    mean = heart.sinceTrigger(first + mean);
}

double meanStep(const std::vector<FrameTime>& times, double period)
{
    double sum = 0;
    for (std::size_t n = 1; n < times.size(); ++n)
    {
        const double step = times[n].mean - times[n - 1].mean;

        // Frames may also overlap a little
        sum += step < -period / 4 ? step + period : step;
    }
    return std::abs(sum) / std::max(sizeOf(times) - 1, 1);
}

} // namespace mri
