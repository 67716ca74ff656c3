// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Interval_H
#define mri_Interval_H

#include "Vec3.H"
#include "mriConstants.H"

namespace mri
{

//- A range of numbers; empty until something is included
struct Interval
{
    double low = unlimited;
    double high = -unlimited;

    void include(const Interval& other)
    {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
    }

    void include(double value) { include({value, value}); }

    Interval widened(double by) const { return {low - by, high + by}; }

    Interval within(const Interval& other) const
    {
        return {std::max(low, other.low), std::min(high, other.high)};
    }

    bool meets(const Interval& other) const
    {
        return low <= other.high && other.low <= high;
    }

    double length() const { return high - low; }

    double middle() const { return (low + high) / 2; }
};

} // namespace mri

#endif
