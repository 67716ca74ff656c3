// SPDX-License-Identifier: GPL-3.0-or-later

#include "LineLikeness.H"

#include <list>

namespace mri
{
namespace
{

//- At no point may a line's logarithm differ more from that of the first. Only
//  lines further out in k-space come near it.
constexpr double tolerance = 0.02;

//- What acts on a line up to the middle of its readout
struct LineTerms
{
    const Line* line;
    Pathways pathways;
    StrayPhase stray;
    Exposure exposure;

    LineTerms(const Domain& domain, const EddyRange& range, const Line& ofLine)
        : line(&ofLine)
    {
        const Readout& readout = *domain.sequence[line->readoutBlock].readout;
        const Clock start = pulseCentre(domain.sequence, line->pulseBlock);
        const Clock middle{
            line->readoutBlock, (readout.delay + readout.end()) / 2};
        stray = domain.stray.between(
            start, middle, timeOf(domain.sequence, middle));
        pathways.start(start, {Pathway()});
        pathways.advance(domain.sequence, range, middle);
        exposure = path().lost;
        path().addHidden(exposure, range);
    }

    const Pathway& path() const { return pathways.ofEnvelope[forwardOf(0)]; }
};

} // namespace

std::vector<std::vector<Line>>
linesAlikeInTerms(PointSetting& setting, const std::vector<Line>& lines)
{
    if (lines.empty())
    {
        return {};
    }
    const Domain& domain = setting.domain;
    if (!domain.stray.acts() && !setting.dephasing.any())
    {
        return {lines};
    }
    const DephasingScales& scales = setting.dephasing;
    const double variance =
        setting.boxes.largestVariance(setting.flow.atStart());
    std::list<LineTerms> left;
    for (const Line& line : lines)
    {
        left.emplace_back(domain, scales.eddies, line);
    }
    left.sort(
        [](const LineTerms& a, const LineTerms& b)
        {
            return std::round(mag(a.path().carrier))
                   < std::round(mag(b.path().carrier));
        });

    std::vector<std::vector<Line>> sets;
    while (!left.empty())
    {
        const LineTerms first = left.front();
        const auto isAlike = [&](const LineTerms& other)
        {
            StrayPhase phase = other.stray;
            phase.add(-1, first.stray);
            Exposure change;
            std::transform(
                other.exposure.rows.begin(), other.exposure.rows.end(),
                first.exposure.rows.begin(), change.rows.begin(),
                std::minus<>());
            return phase.bound(setting.reach) <= tolerance
                   && scales.effectOf(change, first.exposure, variance)
                          <= tolerance;
        };
        std::vector<Line>& set = sets.emplace_back();
        for (auto other = left.begin(); other != left.end();)
        {
            if (isAlike(*other))
            {
                set.push_back(*other->line);
                other = left.erase(other);
            }
            else
            {
                ++other;
            }
        }
    }
    return sets;
}

} // namespace mri
