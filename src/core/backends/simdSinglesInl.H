// SPDX-License-Identifier: GPL-3.0-or-later

// PlainSingles in one register. Included once for each instruction set.

#if HWY_NATIVE_FMA

//- With N lanes, or as many as a register has
template<int N>
class SimdSingles
{
    using Tag = hn::CappedTag<float, N>;
    hn::Vec<Tag> raw_;

    HWY_INLINE SimdSingles(hn::Vec<Tag> raw) : raw_(raw) {}

public:
    static constexpr Index size = hn::MaxLanes(Tag());

    SimdSingles() = default;

    HWY_INLINE SimdSingles(float all) : raw_(hn::Set(Tag(), all)) {}

    HWY_INLINE static SimdSingles load(const float* from)
    {
        return hn::LoadU(Tag(), from);
    }

    HWY_INLINE void store(float* to) const { hn::StoreU(raw_, Tag(), to); }

    HWY_INLINE void store(Index* to) const
    {
        const hn::RebindToSigned<Tag> whole;
        hn::StoreU(hn::ConvertTo(whole, raw_), whole, to);
    }

    HWY_INLINE SimdSingles operator+(const SimdSingles& b) const
    {
        return hn::Add(raw_, b.raw_);
    }

    HWY_INLINE SimdSingles operator-(const SimdSingles& b) const
    {
        return hn::Sub(raw_, b.raw_);
    }

    HWY_INLINE SimdSingles
    plus(const SimdSingles& a, const SimdSingles& b) const
    {
        return hn::MulAdd(a.raw_, b.raw_, raw_);
    }

    HWY_INLINE SimdSingles operator*(const SimdSingles& b) const
    {
        return SimdSingles(0).plus(*this, b);
    }

    HWY_INLINE SimdSingles operator/(const SimdSingles& b) const
    {
        return hn::Div(raw_, b.raw_);
    }

    HWY_INLINE SimdSingles floor() const { return hn::Floor(raw_); }

    HWY_INLINE SimdSingles abs() const { return hn::Abs(raw_); }

    HWY_INLINE SimdSingles min(const SimdSingles& b) const
    {
        return hn::Min(raw_, b.raw_);
    }

    HWY_INLINE SimdSingles max(const SimdSingles& b) const
    {
        return hn::Max(raw_, b.raw_);
    }

    HWY_INLINE SimdSingles ifBelow(
        const SimdSingles& b, const SimdSingles& then,
        const SimdSingles& otherwise) const
    {
        return hn::IfThenElse(hn::Lt(raw_, b.raw_), then.raw_, otherwise.raw_);
    }

    HWY_INLINE unsigned lanesBelow(const SimdSingles& b) const
    {
        static_assert(N <= 8);
        std::uint8_t bits[8] = {};
        hn::StoreMaskBits(Tag(), hn::Lt(raw_, b.raw_), bits);
        return bits[0];
    }
};

#else

template<int N>
using SimdSingles = PlainSingles<N>;

#endif
