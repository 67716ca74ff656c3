// SPDX-License-Identifier: GPL-3.0-or-later

#include "cycleTimes.H"

#include "PstreamReduceOps.H"

namespace Foam
{

bool startsUnsolved(
    const caseFields& fields, const flowFieldNames& names,
    const std::vector<instant>& times)
{
    if (times.size() < 2 || times[0].value() != 0)
    {
        return false;
    }
    const auto isUniform = [&](const instant& time)
    {
        const vectorField U =
            fields.read<vector>(time.name(), names.U, fieldKind::property)
                .cells;
        return gMax(U) == gMin(U);
    };

    // A solver writes the flux beside each velocity
    return (!fields.found(times[0].name(), names.phi)
            && fields.found(times[1].name(), names.phi))
           || (isUniform(times[0]) && !isUniform(times[1]));
}

scalar widestGap(const std::vector<instant>& times)
{
    scalar widest = 0;
    for (std::size_t i = 1; i < times.size(); ++i)
    {
        widest = max(widest, times[i].value() - times[i - 1].value());
    }
    return widest;
}

std::vector<instant>
firstCycle(std::vector<instant> times, scalar period, bool meshMoves)
{
    // A snapshot that is at the end but for the rounding of its name would give
    // a moving wall any speed
    const scalar margin =
        max(1e-6 * period, meshMoves ? 0.1 * period / mri::sizeOf(times) : 0);
    while (times.back().value() > times.front().value() + period - margin)
    {
        times.pop_back();
    }
    return times;
}

bool fillsCycle(const std::vector<instant>& times, scalar period)
{
    return times.front().value() + period - times.back().value()
           <= 2.001 * widestGap(times);
}

void warnUnlessCycleCloses(
    const caseFields& fields, const flowFieldNames& names,
    const std::vector<instant>& times, scalar period)
{
    const auto read = [&](const instant& time)
    {
        return fields.read<vector>(time.name(), names.U, fieldKind::property)
            .cells;
    };
    const auto size = [](const vectorField& U)
    { return std::sqrt(gSum(magSqr(U))); };
    const scalar end = times.front().value() + period;
    const auto nearest = std::min_element(
        times.begin() + 1, times.end(),
        [end](const instant& a, const instant& b)
        { return mag(a.value() - end) < mag(b.value() - end); });
    const vectorField first = read(times.front());

    // From the snapshot that is nearest to the cycle's end, the flow may get
    // there twice as fast as it changes anywhere else
    const scalar jump = size(read(*nearest) - first);
    const scalar gap = mag(nearest->value() - end);

    // Snapshots are read only until they explain the jump
    vectorField last = first;
    scalar peak = size(first);
    scalar fastestChange = 0;
    const auto isExplained = [&]
    {
        constexpr scalar notable = 0.05;
        return jump <= max(2 * fastestChange * gap, notable * peak);
    };
    for (auto time = times.begin() + 1; time <= nearest && !isExplained();
         ++time)
    {
        const vectorField U = read(*time);
        peak = max(peak, size(U));
        fastestChange =
            max(fastestChange,
                size(U - last) / (time->value() - (time - 1)->value()));
        last = U;
    }
    if (peak > 0 && !isExplained())
    {
        warnUser(mri::text(
            "the flow does not repeat itself after the period of ", period,
            " s: at ", nearest->name(), " it differs from that at ",
            times.front().name(), " by ", std::lround(100 * jump / peak),
            " % of its peak. Check the period, or solve more cycles."));
    }
}

} // namespace Foam
