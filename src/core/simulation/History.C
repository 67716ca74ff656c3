// SPDX-License-Identifier: GPL-3.0-or-later

#include "History.H"

namespace mri
{

std::vector<Vec3> History::shortened(std::vector<Vec3> M)
{
    if (state().coherences.record.mostStates > 1)
    {
        const double limit = state().extremes.largestM;
        double longest = 0;
        for (Vec3& value : M)
        {
            const double length = mag(value);
            longest = std::max(longest, length);
            value = length > limit ? (limit / length) * value : value;
        }
        overshoot_ =
            std::max(overshoot_, domain().ranks.maxOf(longest) - limit);
    }
    return M;
}

} // namespace mri
