// SPDX-License-Identifier: GPL-3.0-or-later

#include "Timeline.H"

#include <algorithm>
#include <numeric>

namespace mri
{

Timeline::Timeline(std::vector<double> times, const Heartbeat& heart)
    : times_(std::move(times)), order_(times_.size()), period_(heart.period())
{
    const auto sort = [this]
    {
        std::iota(order_.begin(), order_.end(), 0);
        std::stable_sort(
            order_.begin(), order_.end(),
            [this](std::size_t a, std::size_t b)
            { return times_[a] < times_[b]; });
    };
    const std::vector<double> given = times_;
    for (double& time : times_)
    {
        time = heart.sinceTrigger(time);
    }
    sort();
    // Frames cover a beat if no gap between them exceeds this share of it.
    constexpr double widestGap = 0.4;
    for (std::size_t place = 0; coversBeat() && place < order_.size(); ++place)
    {
        if (stepAfter(place) > widestGap * period_)
        {
            period_ = 0;
            times_ = given;
            sort();
        }
    }
}

double Timeline::stepAfter(std::size_t place) const
{
    if (place + 1 < order_.size())
    {
        return times_[order_[place + 1]] - times_[order_[place]];
    }
    return coversBeat()
               ? times_[order_.front()] + period_ - times_[order_.back()]
               : 0;
}

std::vector<double> Timeline::weights() const
{
    const std::size_t count = order_.size();
    std::vector<double> weights(count, 1 / static_cast<double>(count));
    for (std::size_t place = 0; coversBeat() && place < count; ++place)
    {
        weights[order_[place]] =
            (stepAfter(place) + stepAfter((place + count - 1) % count))
            / (2 * period_);
    }
    return weights;
}

double Timeline::mean(const std::vector<double>& values) const
{
    return std::inner_product(
        values.begin(), values.end(), weights().begin(), 0.0);
}

std::vector<double>
Timeline::derivative(const std::vector<double>& values) const
{
    const std::size_t count = order_.size();
    const auto slopeAfter = [&](std::size_t place)
    {
        return stepAfter(place) > 0 ? (values[order_[(place + 1) % count]]
                                       - values[order_[place]])
                                          / stepAfter(place)
                                    : 0;
    };
    std::vector<double> slopes(count);
    for (std::size_t place = 0; place < count; ++place)
    {
        // Of the parabola through three times, or at an end of the line through
        // two
        const std::size_t earlier = (place + count - 1) % count;
        const double before = stepAfter(earlier);
        const double after = stepAfter(place);
        slopes[order_[place]] =
            before > 0 && after > 0
                ? (after * slopeAfter(earlier) + before * slopeAfter(place))
                      / (before + after)
                : slopeAfter(earlier) + slopeAfter(place);
    }
    return slopes;
}

std::array<double, 2>
Timeline::integrals(const std::vector<double>& values) const
{
    const auto meanOfPositive = [](double from, double to)
    {
        const double sum = std::max(from, 0.0) + std::max(to, 0.0);
        return from * to < 0 ? sum * sum / (2 * std::abs(to - from)) : sum / 2;
    };
    std::array<double, 2> sums{};
    for (std::size_t place = 0; place < order_.size(); ++place)
    {
        const double from = values[order_[place]];
        const double to = values[order_[(place + 1) % order_.size()]];
        sums[0] += stepAfter(place) * meanOfPositive(from, to);
        sums[1] += stepAfter(place) * meanOfPositive(-from, -to);
    }
    return sums;
}

} // namespace mri
