// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Timeline_H
#define mri_Timeline_H

#include "Heartbeat.H"

#include <array>
#include <vector>

namespace mri
{

//- The times at which something is known. Between them it changes linearly.
class Timeline
{
    std::vector<double> times_;

    //- Their numbers, the earliest first
    std::vector<std::size_t> order_;

    //- Zero unless they cover a heartbeat [s]
    double period_ = 0;

    //- From the time at a place in that order to the next, round the beat [s]
    double stepAfter(std::size_t place) const;

public:
    //- [s]. They are taken as a heartbeat if they leave no large gap in one.
    Timeline(std::vector<double> times, const Heartbeat& heart);

    const std::vector<double>& times() const { return times_; }

    const std::vector<std::size_t>& order() const { return order_; }

    bool coversBeat() const { return period_ > 0; }

    //- Of each time in a mean: over the beat, or else alike
    std::vector<double> weights() const;

    double mean(const std::vector<double>& values) const;

    //- By central differences; zero if there is only one time
    std::vector<double> derivative(const std::vector<double>& values) const;

    //- The integrals over the beat of the positive part, and of the size of the
    //  negative part
    std::array<double, 2> integrals(const std::vector<double>& values) const;
};

} // namespace mri

#endif
