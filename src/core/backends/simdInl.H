// SPDX-License-Identifier: GPL-3.0-or-later

// Lanes of a SIMD register, on Highway. Included once for each instruction set.

namespace hn = hwy::HWY_NAMESPACE;

//- Up to MaxSize lanes; see Scalar for what a class of lanes provides
template<std::size_t MaxSize>
struct Simd
{
    using Tag = hn::CappedTag<double, MaxSize>;
    static constexpr Index size = hn::MaxLanes(Tag());

    struct Real
    {
        hn::Vec<Tag> raw;

        Real() = default;

        HWY_INLINE Real(hn::Vec<Tag> lanes) : raw(lanes) {}

        HWY_INLINE Real(double value) : raw(hn::Set(Tag(), value)) {}

        HWY_INLINE Real operator-() const { return hn::Neg(raw); }

        HWY_INLINE Real operator+(const Real& b) const
        {
            return hn::Add(raw, b.raw);
        }

        HWY_INLINE Real operator-(const Real& b) const
        {
            return hn::Sub(raw, b.raw);
        }

        HWY_INLINE Real operator*(const Real& b) const
        {
            return hn::Mul(raw, b.raw);
        }
    };

    HWY_INLINE static Real load(const double* from)
    {
        return hn::LoadU(Tag(), from);
    }

    HWY_INLINE static void store(Real value, double* to)
    {
        hn::StoreU(value.raw, Tag(), to);
    }

#if HWY_TARGET == HWY_SCALAR
    HWY_INLINE static ComplexOf<Real>
    loadEnvelope(const FieldView& field, Index row, Index envelope)
    {
        const ComplexOf<double> value =
            Scalar::loadEnvelope(field, row, envelope);
        return {value.re, value.im};
    }

    HWY_INLINE static void storeEnvelope(
        const ComplexOf<Real>& value, const FieldView& field, Index row,
        Index envelope)
    {
        Scalar::storeEnvelope(
            {hn::GetLane(value.re.raw), hn::GetLane(value.im.raw)}, field, row,
            envelope);
    }
#else
    //- Pairs of numbers, `stride` apart. Faster than a gather.
    template<class Part>
    HWY_INLINE static hn::Vec<Part>
    loadPairs(Part part, const double* from, std::ptrdiff_t stride)
    {
        if constexpr (hn::MaxLanes(Part()) == 2)
        {
            return hn::LoadU(part, from);
        }
        else
        {
            const hn::Half<Part> half;
            const std::ptrdiff_t upper =
                stride * static_cast<Index>(hn::MaxLanes(half) / 2);
            return hn::Combine(
                part, loadPairs(half, from + upper, stride),
                loadPairs(half, from, stride));
        }
    }

    template<class Part>
    HWY_INLINE static void storePairs(
        hn::Vec<Part> pairs, Part part, double* to, std::ptrdiff_t stride)
    {
        if constexpr (hn::MaxLanes(Part()) == 2)
        {
            hn::StoreU(pairs, part, to);
        }
        else
        {
            const hn::Half<Part> half;
            const std::ptrdiff_t upper =
                stride * static_cast<Index>(hn::MaxLanes(half) / 2);
            storePairs(hn::LowerHalf(half, pairs), half, to, stride);
            storePairs(hn::UpperHalf(half, pairs), half, to + upper, stride);
        }
    }

    HWY_INLINE static ComplexOf<Real>
    loadEnvelope(const FieldView& field, Index row, Index envelope)
    {
        const double* first = field.at(row, 2 * envelope);
        const auto even = loadPairs(Tag(), first, 2 * field.rowStride);
        const auto odd =
            loadPairs(Tag(), first + field.rowStride, 2 * field.rowStride);
        return {
            hn::InterleaveLower(Tag(), even, odd),
            hn::InterleaveUpper(Tag(), even, odd)};
    }

    HWY_INLINE static void storeEnvelope(
        const ComplexOf<Real>& value, const FieldView& field, Index row,
        Index envelope)
    {
        double* first = field.at(row, 2 * envelope);
        storePairs(
            hn::InterleaveLower(Tag(), value.re.raw, value.im.raw), Tag(),
            first, 2 * field.rowStride);
        storePairs(
            hn::InterleaveUpper(Tag(), value.re.raw, value.im.raw), Tag(),
            first + field.rowStride, 2 * field.rowStride);
    }
#endif

    HWY_INLINE static Real abs(Real a)
    {
        return hn::Abs(a.raw);
    }

    HWY_INLINE static Real min(Real a, Real b)
    {
        return hn::Min(a.raw, b.raw);
    }

    HWY_INLINE static Real max(Real a, Real b)
    {
        return hn::Max(a.raw, b.raw);
    }

    HWY_INLINE static Real inverseRoot(Real a)
    {
        return hn::Div(hn::Set(Tag(), 1.0), hn::Sqrt(a.raw));
    }

    HWY_INLINE static Real exp(Real a)
    {
        return hn::Exp(Tag(), max(a, -700.0).raw);
    }

    HWY_INLINE static ComplexOf<Real> expI(Real angle)
    {
        // Highway's sine holds up to 39000 rad, which a carrier can exceed
        const Real reduced =
            angle - Real(hn::Round((angle * (1 / twoPi)).raw)) * twoPi;
        return {hn::Cos(Tag(), reduced.raw), hn::Sin(Tag(), reduced.raw)};
    }

    HWY_INLINE static bool allBelow(Real a, Real b)
    {
        return hn::AllTrue(Tag(), hn::Lt(a.raw, b.raw));
    }
};

template<class Real, class = decltype(Real::raw)>
HWY_INLINE Real operator+(double a, const Real& b)
{
    return Real(a) + b;
}

template<class Real, class = decltype(Real::raw)>
HWY_INLINE Real operator-(double a, const Real& b)
{
    return Real(a) - b;
}

template<class Real, class = decltype(Real::raw)>
HWY_INLINE Real operator*(double a, const Real& b)
{
    return Real(a) * b;
}
