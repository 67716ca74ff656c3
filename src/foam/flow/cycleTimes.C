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
    const auto after = std::find_if(
        times.begin(), times.end(),
        [&](const instant& time)
        { return time.value() > end - 1e-6 * period; });
    const vectorField first = read(times.front());

    // With no snapshot at the cycle's end, the flow may get there twice as fast
    // as it changes anywhere else
    const bool endIsStored =
        after != times.end() && after->value() < end + 1e-6 * period;
    const scalar jump = size(read(endIsStored ? *after : *(after - 1)) - first);
    const scalar gap = endIsStored ? 0 : end - (after - 1)->value();

    // Snapshots are read only until they explain the jump
    vectorField last = first;
    scalar peak = size(first);
    scalar fastestChange = 0;
    const auto isExplained = [&]
    {
        constexpr scalar notable = 0.05;
        return jump <= max(2 * fastestChange * gap, notable * peak);
    };
    for (auto time = times.begin() + 1; time < after && !isExplained(); ++time)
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
            " s: at ", (endIsStored ? after : after - 1)->name(),
            " it differs from that at ", times.front().name(), " by ",
            std::lround(100 * jump / peak),
            " % of its peak. Check the period, or solve more cycles."));
    }
}

} // namespace Foam
