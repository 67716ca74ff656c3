// SPDX-License-Identifier: GPL-3.0-or-later

#include "PhaseInterpolation.H"

#include "LineBundle.H"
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

std::vector<Index> PhaseInterpolation::encodingsOf(Index begin, Index end) const
{
    const Sequence& sequence = domain_.sequence;
    std::vector<Index> encodings(end - begin, -1);
    std::vector<Line> lines;
    for (Index pulse = begin; pulse < end; ++pulse)
    {
        const Index next = repeats_.blocks[pulse + 1];
        for (Index block = repeats_.blocks[pulse]; block < next; ++block)
        {
            encodings[pulse - begin] =
                sequence[block].readout ? 0 : encodings[pulse - begin];
        }
        if (const std::optional<Line> line =
                Line::of(sequence, repeats_.blocks[pulse], next))
        {
            lines.push_back(*line);
        }
    }

    // Spokes are each of their own kind, and gain nothing from being told apart
    constexpr Index mostEncodings = 16;
    for (Index encoding = 0; !lines.empty() && encoding < mostEncodings;
         ++encoding)
    {
        const LineBundle bundle(sequence, lines, domain_.peakSpeed());
        for (const Line& line : bundle.lines)
        {
            encodings[repeats_.pulseAt(line.pulseBlock) - begin] = encoding;
        }
    }
    return encodings;
}

std::vector<std::vector<PhaseInterpolation::Share>>
PhaseInterpolation::sharesOf(Index firstStored, Index begin, Index end) const
{
    // The latest stored pulses that span one cycle, by their time in it
    const double cycle = heart_.cycle();
    std::map<double, Index> placeAt;
    double span = 0;
    for (Index place = repeats_.period - 1;
         place > 0 && span < cycle - 0.25 * cycle / repeats_.period; --place)
    {
        const double phase = phaseOf(firstStored + place);
        placeAt[phase] = place;
        span +=
            std::fmod(phase - phaseOf(firstStored + place - 1) + cycle, cycle);
    }

    // Each encoding costs a pass of the points at each stored pulse. So the
    // encodings take turns there, as long as each still gets so many.
    constexpr Index fewestNodes = 24;
    const std::vector<Index> encodings = encodingsOf(begin, end);
    const Index nTurns = std::clamp(
        *std::max_element(encodings.begin(), encodings.end()) + 1, 1,
        std::max(sizeOf(placeAt) / fewestNodes, 1));
    std::vector<std::vector<double>> phases(nTurns);
    std::vector<std::vector<Index>> places(nTurns);
    for (const double lap : {-cycle, 0.0, cycle})
    {
        Index n = 0;
        for (const auto& [phase, place] : placeAt)
        {
            phases[n % nTurns].push_back(phase + lap);
            places[n++ % nTurns].push_back(place);
        }
    }

    std::vector<std::vector<Share>> shares(repeats_.period);
    for (Index pulse = begin; pulse < end; ++pulse)
    {
        if (encodings[pulse - begin] < 0)
        {
            continue;
        }
        const Index turn = encodings[pulse - begin] % nTurns;
        const NearestNodes nodes(phases[turn], phaseOf(pulse));
        for (Index n = 0; n < nodes.count; ++n)
        {
            shares[places[turn][nodes.first + n]].push_back(
                {pulse, nodes.weights[n], nodes.bend[n],
                 nodes.first + n == nodes.nearest});
        }
    }
    return shares;
}

double PhaseInterpolation::mismatchOfBeats(Index firstStored) const
{
    const Sequence& sequence = domain_.sequence;
    const auto lengthAt = [&](Index pulse)
    {
        return heart_
            .beatAt(sequence.startTime(repeats_.blocks[std::max(pulse, 0)]))
            .length();
    };

    // The blood remembers about the last beat before a pulse
    Eigen::ArrayXd stored(repeats_.period);
    Eigen::ArrayXd later(repeats_.nPulses() - firstStored);
    for (Index n = 0; n < later.size(); ++n)
    {
        later[n] = lengthAt(firstStored + n);
    }
    for (Index n = 0; n < stored.size(); ++n)
    {
        stored[n] = lengthAt(firstStored + n - repeats_.period / 2);
    }
    return std::sqrt(
               (later - later.mean()).square().mean()
               + (stored - later.mean()).square().mean())
           / heart_.period();
}

} // namespace mri
