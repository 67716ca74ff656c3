// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Fingerprint_H
#define mri_Fingerprint_H

#include "Vec3.H"

#include <istream>
#include <ostream>

namespace mri
{

//- Tells whether a long list of numbers has changed. Unlike a hash it ignores
//  rounding, so a run may be resumed by another build or on another machine.
//  Add numbers in units that make them of order one.
class Fingerprint
{
    double count_ = 0;
    double sum_ = 0;
    double scale_ = 0;

public:
    void add(double value)
    {
        constexpr double goldenRatio = 0.6180339887498949;
        const double spread = ++count_ * goldenRatio;
        sum_ += (1 + spread - std::floor(spread)) * value;
        scale_ += std::abs(value);
    }

    void add(const Vec3& value)
    {
        add(value.x);
        add(value.y);
        add(value.z);
    }

    friend std::ostream& operator<<(std::ostream& out, const Fingerprint& print)
    {
        return out << print.count_ << ' ' << print.sum_ << ' ' << print.scale_;
    }

    friend std::istream& operator>>(std::istream& in, Fingerprint& print)
    {
        return in >> print.count_ >> print.sum_ >> print.scale_;
    }

    bool matches(const Fingerprint& other) const
    {
        return count_ == other.count_
               && std::abs(sum_ - other.sum_) <= 1e-12 * scale_;
    }
};

} // namespace mri

#endif
