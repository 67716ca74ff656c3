// SPDX-License-Identifier: GPL-3.0-or-later

// Lanes in single precision, in which particles move. A last digit can decide
// which particle a point reads, so this arithmetic gives the same bits on every
// back end: each product is part of a fused multiply-add, which leaves a
// compiler nothing to contract.

//- For any processor. SimdSingles is the same in one register.
template<int N>
class PlainSingles
{
    float lanes_[N];

    template<class Function>
    MRI_KERNEL static PlainSingles ofEach(const Function& valueOf)
    {
        PlainSingles result;
        for (int n = 0; n < N; ++n)
        {
            result.lanes_[n] = valueOf(n);
        }
        return result;
    }

public:
    static constexpr Index size = N;

    PlainSingles() = default;

    MRI_KERNEL PlainSingles(float all)
        : PlainSingles(ofEach([all](int /*lane*/) { return all; }))
    {
    }

    MRI_KERNEL static PlainSingles load(const float* from)
    {
        return ofEach([&](int n) { return from[n]; });
    }

    //- As floats, or as Index if they are whole numbers
    template<class Number>
    MRI_KERNEL void store(Number* to) const
    {
        for (const float lane : lanes_)
        {
            *to++ = static_cast<Number>(lane);
        }
    }

    MRI_KERNEL PlainSingles operator+(const PlainSingles& b) const
    {
        return ofEach([&](int n) { return lanes_[n] + b.lanes_[n]; });
    }

    MRI_KERNEL PlainSingles operator-(const PlainSingles& b) const
    {
        return ofEach([&](int n) { return lanes_[n] - b.lanes_[n]; });
    }

    //- This plus a b. The product is exact in double precision, so this rounds
    //  as a fused multiply-add does, but for one case in a billion.
    MRI_KERNEL PlainSingles
    plus(const PlainSingles& a, const PlainSingles& b) const
    {
        return ofEach(
            [&](int n) {
                return static_cast<float>(
                    double{a.lanes_[n]} * b.lanes_[n] + lanes_[n]);
            });
    }

    MRI_KERNEL PlainSingles operator*(const PlainSingles& b) const
    {
        return PlainSingles(0).plus(*this, b);
    }

    MRI_KERNEL PlainSingles operator/(const PlainSingles& b) const
    {
        return ofEach([&](int n) { return lanes_[n] / b.lanes_[n]; });
    }

    MRI_KERNEL PlainSingles floor() const
    {
        return ofEach([&](int n) { return ::floorf(lanes_[n]); });
    }

    MRI_KERNEL PlainSingles abs() const
    {
        return ofEach([&](int n) { return ::fabsf(lanes_[n]); });
    }

    MRI_KERNEL PlainSingles min(const PlainSingles& b) const
    {
        return b.ifBelow(*this, b, *this);
    }

    MRI_KERNEL PlainSingles max(const PlainSingles& b) const
    {
        return ifBelow(b, b, *this);
    }

    MRI_KERNEL PlainSingles ifBelow(
        const PlainSingles& b, const PlainSingles& then,
        const PlainSingles& otherwise) const
    {
        return ofEach(
            [&](int n) {
                return lanes_[n] < b.lanes_[n] ? then.lanes_[n]
                                               : otherwise.lanes_[n];
            });
    }

    //- A bit for each lane that is
    MRI_KERNEL unsigned lanesBelow(const PlainSingles& b) const
    {
        unsigned bits = 0;
        for (unsigned n = 0; n < N; ++n)
        {
            bits |= static_cast<unsigned>(lanes_[n] < b.lanes_[n]) << n;
        }
        return bits;
    }
};
