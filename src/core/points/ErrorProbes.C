// SPDX-License-Identifier: GPL-3.0-or-later

#include "ErrorProbes.H"

namespace mri
{

namespace
{

//- A pulse that is followed by samples
struct Candidate
{
    Index block;

    //- How far from the centre of k-space its samples stay, as a share of the
    //  way to the edge
    double offCentre;

    //- Errors are largest where the signal is, so central lines are chosen
    //  oftener
    double chance() const { return 1 / (0.1 + offCentre); }
};

double totalChance(const std::vector<Candidate>& candidates)
{
    double total = 0;
    for (const Candidate& candidate : candidates)
    {
        total += candidate.chance();
    }
    return total;
}

//- Cut some pulses into so many runs of equal chance, and pick one in each. Its
//  place varies by the golden ratio, so that the picks cannot fall in step with
//  the scan's own order.
void pick(
    const std::vector<Candidate>& candidates, double count,
    std::map<Index, double>& weights)
{
    const double ofRun = totalChance(candidates) / count;
    double passed = 0;
    int nPicked = 0;
    for (const Candidate& candidate : candidates)
    {
        passed += candidate.chance();
        const auto isDue = [&]
        {
            return (nPicked + std::fmod(0.5 + 0.6180339887 * nPicked, 1))
                       * ofRun
                   < passed;
        };
        for (; isDue(); ++nPicked)
        {
            weights[candidate.block] += ofRun / candidate.chance();
        }
    }
}

} // namespace

ErrorProbes::ErrorProbes(const Sequence& sequence, const SignalZone& zone)
{
    std::vector<Candidate> all;
    double least = unlimited;
    forEachWindow(
        sequence,
        [&](const EchoWindow& window)
        {
            if (!window.kappas.empty())
            {
                all.push_back(
                    {window.block,
                     window.leastWinding / (maxMag(zone.detail) + 1e-30)});
                least = std::min(least, all.back().offCentre);
            }
        });

    constexpr double pulsesToAProbe = 48;
    const double nRegular = std::clamp(sizeOf(all) / pulsesToAProbe, 2.0, 12.0);
    const double nScattered = std::round(std::clamp(nRegular, 3.0, 6.0));
    const double total = totalChance(all);
    double due = 0.5;
    for (const Candidate& candidate : all)
    {
        const double share =
            std::min(candidate.chance() * nRegular / total, 1.0);
        due += share;
        if (due >= 1)
        {
            due -= 1;
            weights_[candidate.block] = 1 / share;
            regular_.insert(candidate.block);
        }
    }

    // Any other line may be empty, so the most central has probes of its own
    std::vector<Candidate> central;
    std::vector<Candidate> outer;
    for (const Candidate& candidate : all)
    {
        (candidate.offCentre < least + 2e-3 ? central : outer)
            .push_back(candidate);
    }
    const double nCentral =
        outer.empty() ? nScattered : std::ceil(nScattered / 3);
    pick(central, nCentral, weights_);
    pick(outer, std::max(nScattered - nCentral, 1.0), weights_);

    // Each kind of probe stands for all pulses, so their mean is taken
    for (auto& [block, weight] : weights_)
    {
        weight /= 2;
    }
}

std::vector<Index> ErrorProbes::blocks() const
{
    std::vector<Index> list;
    list.reserve(weights_.size());
    for (const auto& [block, weight] : weights_)
    {
        list.push_back(block);
    }
    return list;
}

void ErrorProbes::addSignal(const Complex* values, std::size_t count)
{
    for (std::size_t n = 0; n < count; ++n)
    {
        sums_[signal] += std::norm(values[n]);
    }
}

void ErrorProbes::compare(
    Index block, const Complex* values, std::size_t nInChannel, Index count)
{
    nChecked_ += count > sampled ? static_cast<double>(nInChannel) : 0;
    for (std::size_t n = 0; n < nInChannel; ++n)
    {
        const auto valueIn = [&](Index channel)
        { return values[channel * nInChannel + n]; };
        for (Index channel = 1; channel < count; ++channel)
        {
            const Complex other = channel == rough ? values[n]
                                  : channel >= sampled
                                      ? valueIn(channel + nChannels - sampled)
                                      : 0;
            sums_[channel] +=
                weights_[block] * std::norm(valueIn(channel) - other);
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

    // A thin sample adds noise, as much to the sum of its halves as to their
    // difference. What that leaves in doubt is added: one standard error.
    const double ofHistory =
        std::max(sums_[sampled] - sums_[sampledHalves], 0.0)
        + sums_[sampledHalves] * std::sqrt(2 / std::max(nChecked_, 2.0));
    return Estimate{
        wholeToHalves * share(halves), share(rough),
        shareOfEchoes() * misplacedStates, 0,
        std::sqrt(ofHistory / sums_[signal])};
}

void ErrorProbes::transfer(Record& record)
{
    record.transfer(sums_.data(), sampled);
    record.transfer(probed_);
    Record::require(*std::min_element(sums_.begin(), sums_.end()) >= 0);
}

void ErrorProbes::transferChecks(Record& record)
{
    record.transfer(sums_.data() + sampled, nChannels - sampled);
    record.transfer(nChecked_);
    Record::require(*std::min_element(sums_.begin(), sums_.end()) >= 0);
}

} // namespace mri
