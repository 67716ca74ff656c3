// SPDX-License-Identifier: GPL-3.0-or-later

#include "LineBundle.H"

#include "Moments.H"
#include "freePrecession.H"

#include <limits>
#include <utility>

namespace mri
{

std::optional<Line>
Line::of(const Sequence& sequence, Index pulseBlock, Index end)
{
    Line line{pulseBlock, -1, 0, {}};
    for (Index n = pulseBlock; n < end; ++n)
    {
        if (sequence[n].readout && std::exchange(line.readoutBlock, n) >= 0)
        {
            return {};
        }
    }
    if (line.readoutBlock < 0)
    {
        return {};
    }
    const Block& block = sequence[line.readoutBlock];
    const double first = block.readout->sampleTime(0);
    if (!block.hasConstantGradient(
            first, block.readout->sampleTime(block.readout->nSamples - 1)))
    {
        return {};
    }
    line.delay = sequence.startTime(line.readoutBlock)
                 - sequence.startTime(pulseBlock) + first
                 - sequence[pulseBlock].pulse->end();
    line.encoding = line.twist(sequence, 0, line.delay, line.delay);
    return line;
}

Twist Line::twist(
    const Sequence& sequence, double from, double to, double passing) const
{
    const double end =
        sequence.startTime(pulseBlock) + sequence[pulseBlock].pulse->end();
    return twistBetween(
        sequence, clockAt(sequence, pulseBlock, end + from),
        clockAt(sequence, pulseBlock, end + to), end + passing);
}

static bool readAlike(const Sequence& sequence, const Line& a, const Line& b)
{
    const Block& p = sequence[a.readoutBlock];
    const Block& q = sequence[b.readoutBlock];
    return std::abs(a.delay - b.delay) < timeTolerance
           && p.readout->nSamples == q.readout->nSamples
           && p.readout->dwell == q.readout->dwell
           && p.gradient.at(p.readout->sampleTime(0)).value
                  == q.gradient.at(q.readout->sampleTime(0)).value;
}

LineBundle::LineBundle(
    const Sequence& sequence, std::vector<Line>& from, double speed)
{
    const Line first = from.front();
    auto end = std::stable_partition(
        from.begin(), from.end(),
        [&](const Line& line) { return readAlike(sequence, first, line); });

    // The axis that fewest lines encode is left out
    double Vec3::*plain = &Vec3::x;
    long fewest = std::numeric_limits<long>::max();
    for (double Vec3::*axis : {&Vec3::x, &Vec3::y, &Vec3::z})
    {
        const auto changeOf = [&](const Line& line) {
            return Moments(line.encoding, axis) - Moments(first.encoding, axis);
        };
        std::vector<Moments> changes;
        std::transform(
            from.begin(), end, std::back_inserter(changes), changeOf);
        const double lead = usualLead(changes);

        // No spin's phase may be off by more [rad]
        constexpr double tolerance = 2e-3;
        end = std::stable_partition(
            from.begin(), end,
            [&](const Line& line)
            { return changeOf(line).beyond(lead) * speed <= tolerance; });
        const long nEncoding = std::count_if(
            from.begin(), end,
            [&](const Line& line) { return changeOf(line).winds(); });
        plain = nEncoding < fewest ? axis : plain;
        fewest = std::min(fewest, nEncoding);
    }
    end = std::stable_partition(
        from.begin(), end,
        [&](const Line& line)
        {
            return !(Moments(line.encoding, plain)
                     - Moments(first.encoding, plain))
                        .winds();
        });
    axes = {
        plain == &Vec3::x ? &Vec3::y : &Vec3::x,
        plain == &Vec3::z ? &Vec3::y : &Vec3::z};
    lines.assign(from.begin(), end);
    from.erase(from.begin(), end);
}

double LineBundle::wave(const Line& line, int axis) const
{
    // Rounded, so that lines of one partition have the very same number
    const Moments change = Moments(line.encoding, axes[axis])
                           - Moments(lines.front().encoding, axes[axis]);
    return change.winds() ? 1e-4 * std::round(1e4 * change.zeroth) : 0;
}

const Line& LineBundle::farthest(int axis) const
{
    return *std::max_element(
        lines.begin(), lines.end(),
        [&](const Line& a, const Line& b)
        { return std::abs(wave(a, axis)) < std::abs(wave(b, axis)); });
}

} // namespace mri
