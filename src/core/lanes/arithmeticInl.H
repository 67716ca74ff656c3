// SPDX-License-Identifier: GPL-3.0-or-later

// Complex and vector arithmetic on lanes. Like the other *Inl.H files it is
// included inside a namespace, once for each instruction set, and so has no
// guard. A class of lanes L gives a number type L::Real, and loads, stores and
// functions on it; Scalar is the plainest.

template<class Real>
struct ComplexOf
{
    Real re;
    Real im;
};

template<class Real>
MRI_KERNEL ComplexOf<Real>
operator+(const ComplexOf<Real>& a, const ComplexOf<Real>& b)
{
    return {a.re + b.re, a.im + b.im};
}

template<class Real>
MRI_KERNEL ComplexOf<Real>
operator-(const ComplexOf<Real>& a, const ComplexOf<Real>& b)
{
    return {a.re - b.re, a.im - b.im};
}

template<class Real>
MRI_KERNEL ComplexOf<Real>
operator*(const ComplexOf<Real>& a, const ComplexOf<Real>& b)
{
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

template<class Real>
MRI_KERNEL ComplexOf<Real> operator*(const Real& s, const ComplexOf<Real>& a)
{
    return {s * a.re, s * a.im};
}

template<class Real>
MRI_KERNEL ComplexOf<Real> conj(const ComplexOf<Real>& a)
{
    return {a.re, -a.im};
}

template<class Real>
MRI_KERNEL Real magSqr(const ComplexOf<Real>& a)
{
    return a.re * a.re + a.im * a.im;
}

template<class Real>
struct VectorOf
{
    Real x;
    Real y;
    Real z;
};

template<class Real>
MRI_KERNEL VectorOf<Real>
operator+(const VectorOf<Real>& a, const VectorOf<Real>& b)
{
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

//- start + a.b, in the order that makes three fused multiply-adds
template<class Real>
MRI_KERNEL Real
addDot(const Real& start, const Vec3& a, const VectorOf<Real>& b)
{
    return start + b.x * a.x + b.y * a.y + b.z * a.z;
}

template<class Real>
MRI_KERNEL Real project(const Vec3& a, const VectorOf<Real>& b)
{
    return b.x * a.x + b.y * a.y + b.z * a.z;
}

//- start + T b
template<class Real>
MRI_KERNEL VectorOf<Real>
addProduct(const Vec3& start, const Tensor3& T, const VectorOf<Real>& b)
{
    return {
        addDot(Real(start.x), T.x, b), addDot(Real(start.y), T.y, b),
        addDot(Real(start.z), T.z, b)};
}

//- One lane: a GPU thread, or irregular work on the CPU
struct Scalar
{
    using Real = double;
    static constexpr Index size = 1;

    //- The lanes with which one item takes the components of a packed vector
    using Components = Scalar;

    //- The same in single precision, and those that run across a batch of items
    using SingleComponents = PlainSingles<4>;
    using SinglesAcross = PlainSingles<1>;
    using Across = Scalar;

    MRI_KERNEL static double load(const double* from) { return *from; }

    MRI_KERNEL static double load(const float* from) { return *from; }

    template<class Number>
    MRI_KERNEL static void store(double value, Number* to)
    {
        *to = static_cast<Number>(value);
    }

    //- Say that some bytes will soon be read
    MRI_KERNEL static void
    prefetch(const void* /*first*/, std::size_t /*count*/)
    {
    }

    //- From one set of lanes to the next along a row
    MRI_KERNEL static std::ptrdiff_t strideOfSets(const FieldView& field)
    {
        return field.componentStride;
    }

    MRI_KERNEL static double
    loadNumber(const FieldView& field, Index row, Index component)
    {
        return field.single ? *field.at<float>(row, component)
                            : *field.at(row, component);
    }

    MRI_KERNEL static void storeNumber(
        double value, const FieldView& field, Index row, Index component)
    {
        field.single ? store(value, field.at<float>(row, component))
                     : store(value, field.at(row, component));
    }

    MRI_KERNEL static ComplexOf<double>
    loadEnvelope(const FieldView& field, Index row, Index envelope)
    {
        return {
            loadNumber(field, row, 2 * envelope),
            loadNumber(field, row, 2 * envelope + 1)};
    }

    MRI_KERNEL static void storeEnvelope(
        const ComplexOf<double>& value, const FieldView& field, Index row,
        Index envelope)
    {
        storeNumber(value.re, field, row, 2 * envelope);
        storeNumber(value.im, field, row, 2 * envelope + 1);
    }

    MRI_KERNEL static double abs(double a) { return ::fabs(a); }

    MRI_KERNEL static double min(double a, double b) { return b < a ? b : a; }

    MRI_KERNEL static double max(double a, double b) { return a < b ? b : a; }

    MRI_KERNEL static double round(double a) { return ::rint(a); }

    MRI_KERNEL static double inverseRoot(double a) { return 1 / ::sqrt(a); }

    MRI_KERNEL static double exp(double a) { return ::exp(a); }

    MRI_KERNEL static ComplexOf<double> expI(double a)
    {
        return {::cos(a), ::sin(a)};
    }

    MRI_KERNEL static double sumOfLanes(double a) { return a; }

    MRI_KERNEL static bool allBelow(double a, double b) { return a < b; }
};

template<class L>
using RealIn = typename L::Real;

template<class L>
using ComplexIn = ComplexOf<typename L::Real>;

template<class L>
using VectorIn = VectorOf<typename L::Real>;

template<class L, class Number>
MRI_KERNEL VectorIn<L> load(const VectorsViewOf<Number>& vectors, Index i)
{
    if (!vectors.data)
    {
        return {0.0, 0.0, 0.0};
    }
    const Number* x = vectors.data + i;
    return {
        L::load(x), L::load(x + vectors.stride),
        L::load(x + 2 * vectors.stride)};
}

template<class L, class Number>
MRI_KERNEL void
store(const VectorIn<L>& value, const VectorsViewOf<Number>& vectors, Index i)
{
    Number* const x = vectors.data + i;
    L::store(value.x, x);
    L::store(value.y, x + vectors.stride);
    L::store(value.z, x + 2 * vectors.stride);
}

template<class L>
MRI_KERNEL RealIn<L> load(const PropertyView& property, Index i)
{
    return property.data ? L::load(property.data + i)
                         : RealIn<L>(property.uniform);
}

//- The vectors, if their product with this one can matter
MRI_KERNEL VectorsView neededFor(const Vec3& factor, const VectorsView& vectors)
{
    return isZero(factor) ? VectorsView{} : vectors;
}

template<class L>
MRI_KERNEL void addTo(const Sums& sums, Index sum, const RealIn<L>& value)
{
    double* partial = sums.data + sum * sums.stride;
    L::store(L::load(partial) + value, partial);
}
