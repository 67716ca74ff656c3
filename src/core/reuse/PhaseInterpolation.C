// SPDX-License-Identifier: GPL-3.0-or-later

#include "PhaseInterpolation.H"

#include "NearestNodes.H"

#include <Eigen/Core>

#include <map>

namespace mri
{

double PhaseInterpolation::phaseOf(Index pulse) const
{
    return heart_.inCycle(timeOf(
        domain_.sequence,
        pulseCentre(domain_.sequence, repeats_.blocks[pulse])));
}

PhaseInterpolation::PhaseInterpolation(
    const Domain& domain, const Repeats& repeats, Index firstStored)
    : domain_(domain),
      repeats_(repeats),
      heart_(domain.flow.heartbeat()),
      nodes_(
          *std::max_element(repeats.encodings.begin(), repeats.encodings.end())
          + 1)
{
    // The latest stored pulses that span one cycle, by their time in it
    const double cycle = heart_.cycle();
    std::map<double, Index> placeAt;
    std::vector<Index> counts(nodes_.size());
    double span = 0;
    for (Index place = repeats.period - 1;
         place > 0 && span < cycle - 0.25 * cycle / repeats.period; --place)
    {
        const double phase = phaseOf(firstStored + place);
        placeAt[phase] = place;
        ++counts[repeats.encodings[firstStored + place]];
        span +=
            std::fmod(phase - phaseOf(firstStored + place - 1) + cycle, cycle);
    }

    // Stored pulses with the same encoding also have the right echoes of
    // earlier ones. If those are too few, the encodings take turns at all,
    // since each costs a pass of the points.
    constexpr Index fewestNodes = 20;
    const bool matchesEncodings =
        counts.size() == 1
        || *std::min_element(counts.begin(), counts.end()) >= fewestNodes;
    const Index nTurns = std::max(sizeOf(placeAt) / fewestNodes, 1);
    for (Index encoding = 0; encoding < sizeOf(nodes_); ++encoding)
    {
        for (const double lap : {-cycle, 0.0, cycle})
        {
            Index n = 0;
            for (const auto& [phase, place] : placeAt)
            {
                if (matchesEncodings
                        ? repeats.encodings[firstStored + place] == encoding
                        : n++ % nTurns == encoding % nTurns)
                {
                    nodes_[encoding].phases.push_back(phase + lap);
                    nodes_[encoding].places.push_back(place);
                }
            }
        }
    }
}

std::vector<std::vector<PhaseInterpolation::Share>>
PhaseInterpolation::sharesOf(Index begin, Index end) const
{
    std::vector<std::vector<Share>> shares(repeats_.period);
    for (Index pulse = begin; pulse < end; ++pulse)
    {
        bool isSampled = false;
        for (Index block = repeats_.blocks[pulse];
             block < repeats_.blocks[pulse + 1]; ++block)
        {
            isSampled = isSampled || domain_.sequence[block].readout;
        }
        const auto& [phases, places] = nodes_[repeats_.encodings[pulse]];
        const NearestNodes nodes(phases, phaseOf(pulse));
        for (Index n = 0; isSampled && n < nodes.count; ++n)
        {
            shares[places[nodes.first + n]].push_back(
                {pulse, nodes.weights[n], nodes.bend[n],
                 nodes.first + n == nodes.nearest});
        }
    }
    return shares;
}

double
mismatchOfBeats(const Domain& domain, const Repeats& repeats, Index firstStored)
{
    // Of the beats that some pulses meet, as shares of the mean
    const Heartbeat heart = domain.flow.heartbeat();
    const auto lengthsOf = [&](Index first, Index count, Index step)
    {
        Eigen::ArrayXd lengths(count);
        for (Index n = 0; n < count; ++n)
        {
            lengths[n] = heart
                             .beatAt(domain.sequence.startTime(
                                 repeats.blocks[std::max(first + n * step, 0)]))
                             .length()
                         / heart.period();
        }
        return lengths;
    };
    const Index step = std::max(repeats.period / 4, 1);
    const Eigen::ArrayXd later =
        lengthsOf(firstStored, (repeats.nPulses() - firstStored) / step, step);

    // The blood also remembers a part of the beat before
    const Eigen::ArrayXd stored =
        lengthsOf(firstStored - step, repeats.period + step, 1);
    return std::sqrt(
        (later - later.mean()).square().mean()
        + (stored - later.mean()).square().mean());
}

} // namespace mri
