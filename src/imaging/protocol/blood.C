// SPDX-License-Identifier: GPL-3.0-or-later

#include "blood.H"

#include <algorithm>
#include <cmath>

namespace mri
{

Blood bloodAt(double fieldStrength)
{
    const double field = std::clamp(
        fieldStrength, publishedBlood.front().fieldStrength,
        publishedBlood.back().fieldStrength);
    const auto* const above = std::find_if(
        publishedBlood.begin() + 1, publishedBlood.end(),
        [field](const Blood& blood) { return blood.fieldStrength >= field; });
    const Blood& below = *(above - 1);
    const double share = std::log(field / below.fieldStrength)
                         / std::log(above->fieldStrength / below.fieldStrength);
    const auto between = [share](double low, double high)
    { return low * std::pow(high / low, share); };
    return {field, between(below.T1, above->T1), between(below.T2, above->T2)};
}

} // namespace mri
