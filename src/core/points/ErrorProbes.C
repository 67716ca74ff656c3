// SPDX-License-Identifier: GPL-3.0-or-later

#include "ErrorProbes.H"

namespace mri
{

ErrorProbes::ErrorProbes(const Sequence& sequence, const SignalZone& zone)
{
    // Errors are largest where the signal is, so central lines are chosen
    // oftener
    std::vector<std::pair<Index, double>> chances;
    double total = 0;
    forEachWindow(
        sequence,
        [&](const EchoWindow& window)
        {
            if (!window.kappas.empty())
            {
                const double offCentre =
                    window.leastWinding / (maxMag(zone.detail) + 1e-30);
                chances.emplace_back(window.block, 1 / (0.1 + offCentre));
                total += chances.back().second;
            }
        });

    constexpr double pulsesToAProbe = 48;
    constexpr double fewestProbes = 2;
    constexpr double mostProbes = 12;
    const double nProbes =
        std::clamp(sizeOf(chances) / pulsesToAProbe, fewestProbes, mostProbes);
    double due = 0.5;
    for (const auto& [block, chance] : chances)
    {
        const double share = std::min(chance * nProbes / total, 1.0);
        due += share;
        if (due >= 1)
        {
            due -= 1;
            weights_[block] = 1 / share;
        }
    }
}

void ErrorProbes::add(
    Index block, const Complex* values, std::size_t nInChannel)
{
    const Index count = channelsAfter(block);
    for (std::size_t n = 0; n < nInChannel; ++n)
    {
        sums_[signal] += std::norm(values[n]);
        for (Index channel = 1; channel < count; ++channel)
        {
            const Complex usual = channel == rough ? values[n] : 0;
            sums_[channel] +=
                weights_[block]
                * std::norm(values[channel * nInChannel + n] - usual);
            probed_ = true;
        }
    }
}

std::optional<ErrorProbes::Estimate>
ErrorProbes::estimate(double misplacedStates) const
{
    if (!probed_ || sums_[signal] == 0)
    {
        return {};
    }
    const auto share = [this](Channel channel)
    { return std::sqrt(sums_[channel] / sums_[signal]); };

    // Half of a lattice errs more than the whole does
    constexpr double wholeToHalves = 0.7;
    return Estimate{
        wholeToHalves * share(halves), share(rough),
        share(echoes) * misplacedStates};
}

void ErrorProbes::transfer(Record& record)
{
    record.transfer(sums_.data(), sums_.size());
    record.transfer(probed_);
    Record::require(*std::min_element(sums_.begin(), sums_.end()) >= 0);
}

} // namespace mri
