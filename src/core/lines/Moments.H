// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Moments_H
#define mri_Moments_H

#include "blochKernels.H"

#include <algorithm>
#include <vector>

namespace mri
{

//- A Twist on one axis
struct Moments
{
    //- The phase of a unit of position [rad/m], and of velocity [rad s/m]
    double zeroth = 0;
    double first = 0;

    Moments(const Twist& twist, double Vec3::*axis)
        : zeroth(twist.byPosition.*axis), first(twist.byVelocity.*axis)
    {
    }

    Moments operator-(Moments other) const
    {
        other.zeroth = zeroth - other.zeroth;
        other.first = first - other.first;
        return other;
    }

    //- Whether it is more than rounding
    bool winds() const { return std::abs(zeroth) > 0.05; }

    //- How much of the first moment a phase encoding with this lead leaves
    //  unexplained
    double beyond(double lead) const { return std::abs(first - lead * zeroth); }
};

//- Changes of phase encoding act at one time, so the ratio of their first and
//  zeroth moments is common. This is its median [s].
inline double usualLead(const std::vector<Moments>& changes)
{
    std::vector<double> leads;
    for (const Moments& change : changes)
    {
        if (change.winds())
        {
            leads.push_back(change.first / change.zeroth);
        }
    }
    if (leads.empty())
    {
        return 0;
    }
    const auto middle = leads.begin() + sizeOf(leads) / 2;
    std::nth_element(leads.begin(), middle, leads.end());
    return *middle;
}

} // namespace mri

#endif
