// SPDX-License-Identifier: GPL-3.0-or-later

#include "designedMatrix.H"

#include <algorithm>

namespace mri
{

Index designedMatrix(const LineRange& range, Index likely)
{
    // Lines run from -n/2 to n/2 - 1, or if they descend from n/2 to 1 - n/2.
    // The far side may be cut short, and a stride may stop short of the end.
    const Index span = range.highest - range.lowest + 1;
    const Index reach = std::max(-range.lowest, range.highest);
    const Index least = std::max(2 * reach, span);
    if (range.stride == 1 && span == least)
    {
        return span;
    }
    const Index most = 2 * (reach + range.stride);
    if (likely >= least && likely <= most)
    {
        return likely;
    }
    Index roundest = least;
    for (Index n = least; n <= most; ++n)
    {
        roundest = (n & -n) > (roundest & -roundest) ? n : roundest;
    }
    return roundest;
}

} // namespace mri
