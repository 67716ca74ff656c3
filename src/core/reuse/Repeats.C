// SPDX-License-Identifier: GPL-3.0-or-later

#include "Repeats.H"

#include "Moments.H"
#include "freePrecession.H"
#include "samePulse.H"

namespace mri
{

namespace
{

//- What of a repetition the spins remember
struct Repetition
{
    const Block* block = nullptr;

    //- The time of the pulse's centre, and that to the next [s]
    double time = 0;
    double length = 0;

    //- The winding to the next pulse [rad/m]
    Vec3 area;

    //- By how much the step of the RF phase grows [rad]
    double phaseBend = 0;

    //- From the pulse's end to the time at which samples usually lie
    Twist encoding;
};

bool near(double a, double b, double tolerance)
{
    return std::abs(a - b) <= tolerance;
}

//- Pulseq files round their phases, by up to this [rad]
constexpr double phaseTolerance = 2e-3;

//- Velocity encodings are alike if no spin's phase differs by more [rad]
constexpr double encodingTolerance = 0.1;

bool pulsesAlike(const Repetition& a, const Repetition& b)
{
    return near(
               std::remainder(a.phaseBend - b.phaseBend, twoPi), 0,
               phaseTolerance)
           && samePulse(*a.block, *b.block);
}

bool areasAlike(const Repetition& a, const Repetition& b, const Domain& domain)
{
    // Across the mesh, areas may differ by a small phase [rad]
    constexpr double tolerance = 0.02;
    return dot(cmptMag(a.area - b.area), domain.measures.reach) < tolerance;
}

//- Of all pulses but the last, whose repetition no pulse remembers
std::vector<Repetition> repetitionsOf(
    const Sequence& sequence, const std::vector<Index>& blocks,
    double usualDelay)
{
    std::vector<Repetition> repetitions;
    const auto pulseOf = [&](Index n) -> const Pulse&
    { return *sequence[blocks[std::max(n, 0)]].pulse; };
    const auto centreOf = [&](Index n) {
        return Clock{blocks[n], pulseOf(n).delay + pulseOf(n).centre};
    };
    const auto timeOf = [&](const Clock& clock)
    { return mri::timeOf(sequence, clock); };
    for (Index n = 0; n + 2 < sizeOf(blocks); ++n)
    {
        const Clock end{blocks[n], pulseOf(n).end()};

        // After a saturation pulse, the next pulse comes before any samples
        const double echo = std::min(
            timeOf(end) + usualDelay,
            timeOf({blocks[n + 1], pulseOf(n + 1).delay}));
        repetitions.push_back(
            {&sequence[blocks[n]], timeOf(centreOf(n)),
             timeOf(centreOf(n + 1)) - timeOf(centreOf(n)),
             -twistBetween(sequence, centreOf(n), centreOf(n + 1), 0)
                  .byPosition,
             pulseOf(n + 1).phase - 2 * pulseOf(n).phase + pulseOf(n - 1).phase,
             twistBetween(
                 sequence, end, clockAt(sequence, blocks[n], echo), echo)});
    }
    return repetitions;
}

//- From a pulse's end to the middle of the first readout after one [s]
double usualDelayOf(const Sequence& sequence)
{
    std::optional<double> pulseEnd;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (block.pulse)
        {
            pulseEnd = sequence.startTime(n) + block.pulse->end();
        }
        else if (block.readout && pulseEnd)
        {
            return sequence.startTime(n) - *pulseEnd
                   + (block.readout->delay + block.readout->end()) / 2;
        }
    }
    return 0;
}

//- The first repetition from which most encode velocity as those a period later
//  do, or the number of all. Dummy beats may have another order. Phase encoding
//  adds a first moment too, but in proportion to its area.
Index firstEncodingAlike(
    const std::vector<Repetition>& all, Index first, Index period, double speed)
{
    std::vector<bool> differs(all.size());
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        std::vector<Moments> changes;
        for (Index n = first + period; n < sizeOf(all); ++n)
        {
            changes.push_back(
                Moments(all[n].encoding, axis)
                - Moments(all[n - period].encoding, axis));
        }
        const double lead = usualLead(changes);
        for (Index n = 0; n < sizeOf(changes); ++n)
        {
            differs[n] = differs[n]
                         || changes[n].beyond(lead) * speed > encodingTolerance;
        }
    }
    const Index nPairs = sizeOf(all) - first - period;
    if (4 * std::count(differs.begin(), differs.end(), true) > nPairs)
    {
        return sizeOf(all);
    }

    // Single changes are borne, as between a cine's windows; and so are those
    // of the second half, as in a last and shorter segment
    Index start = 0;
    for (Index end = period; end <= nPairs / 2; ++end)
    {
        if (differs[end - 1]
            && 3
                       * std::count(
                           differs.begin() + end - period,
                           differs.begin() + end, true)
                   > period)
        {
            start = end;
        }
    }
    return first + start;
}

//- The first repetition from which all are like those a period later, with the
//  same net area and at the same phase of the flow
Index firstRepeating(
    const std::vector<Repetition>& all, Index period, const Domain& domain)
{
    const auto repeats = [&](Index n)
    {
        return near(all[n].length, all[n + period].length, 4 * timeTolerance)
               && pulsesAlike(all[n], all[n + period])
               && areasAlike(all[n], all.back(), domain)
               && (domain.flow.constant()
                   || near(
                       domain.flow.heartbeat().lead(
                           all[n + period].time, all[n].time),
                       0, 1e-6));
    };
    Index first = sizeOf(all) - period;
    while (first > 0 && repeats(first - 1))
    {
        --first;
    }
    return first;
}

//- A number for each repetition, from zero; see Repeats::encodings
std::vector<Index> encodingsOf(const std::vector<Repetition>& all, double speed)
{
    std::vector<Vec3> moments(all.size());
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        // Between scattered pairs, other encodings add as often as they
        // subtract, and so leave the median alone
        std::vector<Moments> changes;
        changes.reserve(all.size());
        for (std::size_t n = 0; n < all.size(); ++n)
        {
            constexpr std::size_t prime = 7919;
            changes.push_back(
                Moments(all[n].encoding, axis)
                - Moments(
                    all[(n * prime + n * n) % all.size()].encoding, axis));
        }
        const double lead = usualLead(changes);
        for (std::size_t n = 0; n < all.size(); ++n)
        {
            const Moments own(all[n].encoding, axis);
            moments[n].*axis = own.first - lead * own.zeroth;
        }
    }

    // Any further ones, as of spokes, count as the last
    constexpr Index mostEncodings = 16;
    std::vector<Vec3> known;
    std::vector<Index> encodings;
    for (const Vec3& moment : moments)
    {
        const auto same = std::find_if(
            known.begin(), known.end(),
            [&](const Vec3& other)
            { return maxMag(moment - other) * speed <= encodingTolerance; });
        encodings.push_back(std::min(
            static_cast<Index>(same - known.begin()), mostEncodings - 1));
        if (same == known.end() && sizeOf(known) < mostEncodings)
        {
            known.push_back(moment);
        }
    }
    return encodings;
}

} // namespace

Repeats::Repeats(const PointSetting& points, bool knowsDistance)
{
    const Domain& domain = points.domain;
    const Sequence& sequence = domain.sequence;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        if (sequence[n].pulse)
        {
            blocks.push_back(n);
            obstacle = sequence[n].readout
                           ? "a block has both a pulse and a readout"
                           : obstacle;
        }
    }
    blocks.push_back(sequence.size());
    if (!domain.flow.constant() && domain.flow.period() == 0)
    {
        obstacle =
            domain.flow.live()
                ? "the flow is live, and the function object has no period"
                : "the flow changes, and has no period";
    }
    if (domain.flow.live() && domain.meshMoves())
    {
        obstacle = "the flow is live, and its mesh moves";
    }
    if (domain.agent.inflow)
    {
        obstacle = "a contrast agent flows in, and a bolus does not repeat";
    }
    if (domain.upstream.changes())
    {
        obstacle = "the pulses also change the blood that flows in";
    }
    const bool isUneven = domain.flow.heartbeat().isUneven();
    byPhase = !domain.flow.constant() && (isUneven || sequence.retrospective);
    if (byPhase && (!knowsDistance || domain.flow.live()))
    {
        obstacle = "the pulses do not keep step with the heart, which only "
                   "scheme paths on a stored flow can follow";
    }
    if (obstacle.empty())
    {
        byPhase ? findBeat(domain) : findPeriod(domain);
    }
    if (obstacle.empty() && points.maxGroups > 1)
    {
        obstacle =
            "earlier pulses' echoes return, and dephase in ways of their own";
    }
    if (!obstacle.empty())
    {
        return;
    }

    // Only the echo that no spoiler has wound is periodic under RF spoiling
    const Vec3 area = EchoWindow(sequence, blocks[first]).toNextPulse;
    sampled.resize(period, byPhase);
    for (Index n = first; n < nPulses(); ++n)
    {
        const EchoWindow window(sequence, blocks[n]);
        sampled[n % period] = sampled[n % period] || !window.kappas.empty();
        if (window.brings(area, points.zone.axes, points.zone.detail)
            || window.brings(-area, points.zone.axes, points.zone.detail))
        {
            obstacle = "the gradients do not spoil, so each line's encoding "
                       "changes the history";
            return;
        }
    }
}

void Repeats::findBeat(const Domain& domain)
{
    const std::vector<Repetition> all =
        repetitionsOf(domain.sequence, blocks, usualDelayOf(domain.sequence));
    obstacle = "the beats or the pulses are uneven, and the scan is no long "
               "train of equal pulses";
    if (all.empty())
    {
        return;
    }

    // Waiting for a trigger may add up to a repetition
    const double TR = std::min_element(
                          all.begin() + sizeOf(all) / 2, all.end(),
                          [](const Repetition& a, const Repetition& b)
                          { return a.length < b.length; })
                          ->length;
    const auto isUsual = [&](const Repetition& one)
    {
        return one.length > TR - 1e-9 && one.length < 2 * TR
               && pulsesAlike(one, all.back())
               && areasAlike(one, all.back(), domain);
    };
    first = static_cast<Index>(
        std::find_if_not(all.rbegin(), all.rend(), isUsual).base()
        - all.begin());
    baseline = period = static_cast<Index>(std::ceil(std::min(
                            domain.flow.heartbeat().lengths().high / TR, 1e8)))
                        + 1;
    if (first + 3 * period <= nPulses())
    {
        obstacle.clear();
        encodings = encodingsOf(all, domain.peakSpeed());
        encodings.resize(nPulses(), encodings[encodings.size() - 2]);
    }
}

void Repeats::findPeriod(const Domain& domain)
{
    constexpr Index longestPeriod = 4096;
    constexpr Index shortestBaseline = 16;
    const std::vector<Repetition> all =
        repetitionsOf(domain.sequence, blocks, usualDelayOf(domain.sequence));
    for (period = 1; period <= longestPeriod; ++period)
    {
        baseline = domain.flow.constant()
                       ? period * ((shortestBaseline + period - 1) / period)
                       : period;
        if (3 * baseline > nPulses())
        {
            break;
        }
        first = firstRepeating(all, period, domain);
        if (first + 3 * baseline <= nPulses())
        {
            first = firstEncodingAlike(all, first, period, domain.peakSpeed());
        }
        if (first + 3 * baseline <= nPulses())
        {
            return;
        }
    }
    obstacle = "its pulses, RF spoiling, net gradient areas and flow do not "
               "repeat together often enough";
}

} // namespace mri
