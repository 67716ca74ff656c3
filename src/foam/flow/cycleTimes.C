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

} // namespace Foam
