// SPDX-License-Identifier: GPL-3.0-or-later

#include "blood.H"

#include <algorithm>
#include <cmath>

namespace mri
{

RelaxationTimes relaxationAt(
    const std::vector<RelaxationTimes>& published, double fieldStrength)
{
    const double field = std::clamp(
        fieldStrength, published.front().fieldStrength,
        published.back().fieldStrength);
    const auto above = std::find_if(
        published.begin() + 1, published.end(),
        [field](const RelaxationTimes& times)
        { return times.fieldStrength >= field; });
    const RelaxationTimes& below = *(above - 1);
    const double share = std::log(field / below.fieldStrength)
                         / std::log(above->fieldStrength / below.fieldStrength);
    const auto between = [&](double RelaxationTimes::*time)
    { return below.*time * std::pow(*above.*time / below.*time, share); };
    return {
        field, between(&RelaxationTimes::T1), between(&RelaxationTimes::T2),
        between(&RelaxationTimes::T2prime)};
}

Blood bloodAt(double fieldStrength)
{
    return relaxationAt(
        {publishedBlood.begin(), publishedBlood.end()}, fieldStrength);
}

} // namespace mri
