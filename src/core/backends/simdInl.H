// SPDX-License-Identifier: GPL-3.0-or-later

// Lanes of SIMD registers, on Highway. Included once for each instruction set.

namespace hn = hwy::HWY_NAMESPACE;

//- Count registers of up to MaxSize lanes; see Scalar for what a class of lanes
//  provides. With two, a long chain of arithmetic waits less for its results.
template<std::size_t MaxSize, int Count = 1>
struct Simd
{
    using Tag = hn::CappedTag<double, MaxSize>;
    using Register = hn::Vec<Tag>;
    static constexpr Index perRegister = hn::MaxLanes(Tag());
    static constexpr Index size = Count * perRegister;

#define MRI_FOR_REGISTERS(expression)                                          \
    Real result;                                                               \
    for (Index n = 0; n < Count; ++n)                                          \
    {                                                                          \
        result.raw[n] = (expression);                                          \
    }                                                                          \
    return result

    struct Real
    {
        Register raw[Count];

        Real() = default;

        HWY_INLINE Real(double value)
        {
            for (Register& lanes : raw)
            {
                lanes = hn::Set(Tag(), value);
            }
        }

        HWY_INLINE Real operator-() const
        {
            MRI_FOR_REGISTERS(hn::Neg(raw[n]));
        }

        HWY_INLINE Real operator+(const Real& b) const
        {
            MRI_FOR_REGISTERS(hn::Add(raw[n], b.raw[n]));
        }

        HWY_INLINE Real operator-(const Real& b) const
        {
            MRI_FOR_REGISTERS(hn::Sub(raw[n], b.raw[n]));
        }

        HWY_INLINE Real operator*(const Real& b) const
        {
            MRI_FOR_REGISTERS(hn::Mul(raw[n], b.raw[n]));
        }
    };

    //- A register, or part of one, to and from numbers of either precision
    template<class Part>
    HWY_INLINE static hn::Vec<Part> loadPart(Part part, const double* from)
    {
        return hn::LoadU(part, from);
    }

    template<class Part>
    HWY_INLINE static hn::Vec<Part> loadPart(Part part, const float* from)
    {
        return hn::PromoteTo(part, hn::LoadU(hn::Rebind<float, Part>(), from));
    }

    template<class Part>
    HWY_INLINE static void storePart(hn::Vec<Part> value, Part part, double* to)
    {
        hn::StoreU(value, part, to);
    }

    template<class Part>
    HWY_INLINE static void
    storePart(hn::Vec<Part> value, Part /*part*/, float* to)
    {
        const hn::Rebind<float, Part> single;
        hn::StoreU(hn::DemoteTo(single, value), single, to);
    }

    template<class Number>
    HWY_INLINE static Real load(const Number* from)
    {
        MRI_FOR_REGISTERS(
            loadPart(Tag(), from + std::ptrdiff_t{n} * perRegister));
    }

    template<class Number>
    HWY_INLINE static void store(const Real& value, Number* to)
    {
        for (Index n = 0; n < Count; ++n, to += perRegister)
        {
            storePart(value.raw[n], Tag(), to);
        }
    }

    HWY_INLINE static std::ptrdiff_t strideOfSets(const FieldView& /*field*/)
    {
        return size;
    }

#if HWY_TARGET != HWY_SCALAR
    //- Pairs of numbers, `stride` apart. Faster than a gather.
    template<class Part, class Number>
    HWY_INLINE static hn::Vec<Part>
    loadPairs(Part part, const Number* from, std::ptrdiff_t stride)
    {
        if constexpr (hn::MaxLanes(Part()) == 2)
        {
            return loadPart(part, from);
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

    template<class Part, class Number>
    HWY_INLINE static void storePairs(
        hn::Vec<Part> pairs, Part part, Number* to, std::ptrdiff_t stride)
    {
        if constexpr (hn::MaxLanes(Part()) == 2)
        {
            storePart(pairs, part, to);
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
#endif

    HWY_INLINE static ComplexOf<Real>
    loadEnvelope(const FieldView& field, Index row, Index envelope)
    {
        return field.single ? loadEnvelopeOf<float>(field, row, envelope)
                            : loadEnvelopeOf<StateNumber>(field, row, envelope);
    }

    HWY_INLINE static void storeEnvelope(
        const ComplexOf<Real>& value, const FieldView& field, Index row,
        Index envelope)
    {
        field.single
            ? storeEnvelopeOf<float>(value, field, row, envelope)
            : storeEnvelopeOf<StateNumber>(value, field, row, envelope);
    }

    template<class Number>
    HWY_INLINE static ComplexOf<Real>
    loadEnvelopeOf(const FieldView& field, Index row, Index envelope)
    {
        ComplexOf<Real> value;
        const Number* first =
            field.at<Number>(row, 0) + 2 * std::ptrdiff_t{envelope};
        for (Index n = 0; n < Count;
             ++n, first += perRegister * field.rowStride)
        {
#if HWY_TARGET == HWY_SCALAR
            value.re.raw[n] = loadPart(Tag(), first);
            value.im.raw[n] = loadPart(Tag(), first + 1);
#else
            const Register even = loadPairs(Tag(), first, 2 * field.rowStride);
            const Register odd =
                loadPairs(Tag(), first + field.rowStride, 2 * field.rowStride);
            value.re.raw[n] = hn::InterleaveLower(Tag(), even, odd);
            value.im.raw[n] = hn::InterleaveUpper(Tag(), even, odd);
#endif
        }
        return value;
    }

    template<class Number>
    HWY_INLINE static void storeEnvelopeOf(
        const ComplexOf<Real>& value, const FieldView& field, Index row,
        Index envelope)
    {
        Number* first = field.at<Number>(row, 0) + 2 * std::ptrdiff_t{envelope};
        for (Index n = 0; n < Count;
             ++n, first += perRegister * field.rowStride)
        {
            const Register re = value.re.raw[n];
            const Register im = value.im.raw[n];
#if HWY_TARGET == HWY_SCALAR
            storePart(re, Tag(), first);
            storePart(im, Tag(), first + 1);
#else
            storePairs(
                hn::InterleaveLower(Tag(), re, im), Tag(), first,
                2 * field.rowStride);
            storePairs(
                hn::InterleaveUpper(Tag(), re, im), Tag(),
                first + field.rowStride, 2 * field.rowStride);
#endif
        }
    }

    HWY_INLINE static Real abs(const Real& a)
    {
        MRI_FOR_REGISTERS(hn::Abs(a.raw[n]));
    }

    HWY_INLINE static Real min(const Real& a, const Real& b)
    {
        MRI_FOR_REGISTERS(hn::Min(a.raw[n], b.raw[n]));
    }

    HWY_INLINE static Real max(const Real& a, const Real& b)
    {
        MRI_FOR_REGISTERS(hn::Max(a.raw[n], b.raw[n]));
    }

    HWY_INLINE static Real round(const Real& a)
    {
        MRI_FOR_REGISTERS(hn::Round(a.raw[n]));
    }

    HWY_INLINE static Real inverseRoot(const Real& a)
    {
        MRI_FOR_REGISTERS(hn::Div(hn::Set(Tag(), 1.0), hn::Sqrt(a.raw[n])));
    }

    HWY_INLINE static Real exp(const Real& a)
    {
        const Real bounded = max(a, -700.0);
        MRI_FOR_REGISTERS(hn::Exp(Tag(), bounded.raw[n]));
    }

#undef MRI_FOR_REGISTERS

    //- The sum over k of (-square)^k / (First + 2k)!, up to the term in 1/16!
    template<int First>
    HWY_INLINE static Real series(const Real& square, double weight = 1)
    {
        if constexpr (First >= 15)
        {
            return weight;
        }
        else
        {
            return series<First + 2>(
                       square, -weight / ((First + 1) * (First + 2)))
                       * square
                   + weight;
        }
    }

    //- Highway 1.0 has no joint sine and cosine, and its two take twice as
    //  long. This squares exp(i angle/4) twice, and is good to 1e-15 a radian.
    HWY_INLINE static ComplexOf<Real> expI(const Real& angle)
    {
        const Real turns = angle * (1 / twoPi);
        const Real quarter = (turns - round(turns)) * (twoPi / 4);
        const Real square = quarter * quarter;
        ComplexOf<Real> z{series<0>(square), series<1>(square) * quarter};
        for (int n = 0; n < 2; ++n)
        {
            const Real twice = z.im + z.im;
            z = {Real(1.0) - twice * z.im, twice * z.re};
        }
        return z;
    }

    HWY_INLINE static double sumOfLanes(const Real& a)
    {
        Register total = a.raw[0];
        for (Index n = 1; n < Count; ++n)
        {
            total = hn::Add(total, a.raw[n]);
        }
        return hn::GetLane(hn::SumOfLanes(Tag(), total));
    }

    HWY_INLINE static bool allBelow(const Real& a, const Real& b)
    {
        bool all = true;
        for (Index n = 0; n < Count; ++n)
        {
            all = all && hn::AllTrue(Tag(), hn::Lt(a.raw[n], b.raw[n]));
        }
        return all;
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
