// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_fieldViews_H
#define mri_fieldViews_H

// What kernels see of the back end's memory: plain pointers and sizes.

#include "Vec3.H"

#include <cstddef>

namespace mri
{

//- The type in which fields are stored, unless FieldView::single says
//  otherwise. Arithmetic, phases and sums are always in double precision.
using StateNumber = double;

//- Arrays over points are padded to a multiple of this, the most that SIMD code
//  takes at once
constexpr Index maxLanes = 16;

constexpr Index padded(Index count, Index multiple = maxLanes)
{
    return (count + multiple - 1) / multiple * multiple;
}

//- How a kernel's work divides
enum class Work
{
    //- Points are independent and alike: SIMD lanes run across points
    points,

    //- Rows read other rows: SIMD lanes run along the components of a row
    rows,

    //- Like rows, but the kernel takes one set of lanes at a time
    lanes,

    //- Irregular and small: no SIMD
    items,

    //- Items that each wait long for memory or for a chain of results. The
    //  processor takes several at once, so that their waits overlap.
    batches,

    //- Few and long. Each runs SIMD lanes along arrays of its own.
    tasks
};

//- The envelopes: a row for each cell and ghost, in which envelope e has its
//  real and imaginary part in components 2e and 2e + 1.
//
//  Envelope 0 is Z(0) and 1 is F(0). Each further group of carriers holds
//  Z(q), F(q) and F(-q). Then
//      m = sum F(q) exp(-i (q + kappa).r),
//      Mz = Z(0) + 2 Re sum Z(q) exp(-i q.r).
struct FieldView
{
    StateNumber* data = nullptr;
    std::ptrdiff_t rowStride = 0;
    std::ptrdiff_t componentStride = 0;

    //- Components in a row, a multiple of four
    Index width = 0;

    //- Whether `data` holds floats, as the history's envelopes may
    bool single = false;

    template<class Number = StateNumber>
    MRI_HOST_DEVICE Number* at(Index row, Index component) const
    {
        return static_cast<Number*>(static_cast<void*>(data)) + row * rowStride
               + component * componentStride;
    }
};

MRI_HOST_DEVICE constexpr Index longitudinalOf(Index group)
{
    return group ? 3 * group - 1 : 0;
}

MRI_HOST_DEVICE constexpr Index forwardOf(Index group)
{
    return group ? 3 * group : 1;
}

MRI_HOST_DEVICE constexpr Index backwardOf(Index group)
{
    return 3 * group + 1;
}

MRI_HOST_DEVICE constexpr Index groupOf(Index envelope)
{
    return (envelope + 1) / 3;
}

MRI_HOST_DEVICE constexpr bool isTransverse(Index envelope)
{
    return envelope != longitudinalOf(groupOf(envelope));
}

//- A transverse envelope's place among the transverse ones
MRI_HOST_DEVICE constexpr Index transverseNumberOf(Index envelope)
{
    return envelope - groupOf(envelope) - 1;
}

MRI_HOST_DEVICE constexpr Index nEnvelopesOf(Index nGroups)
{
    return 3 * nGroups - 1;
}

//- The carriers of the envelopes [rad/m]
struct CarriersView
{
    //- One for each group; the first is zero
    const Vec3* q = nullptr;
    Index nGroups = 1;

    //- Added to the carrier of every transverse envelope
    Vec3 kappa;

    MRI_HOST_DEVICE Vec3 offset(Index envelope) const
    {
        const Index group = groupOf(envelope);
        return envelope == backwardOf(group) ? -q[group] : q[group];
    }

    MRI_HOST_DEVICE Vec3 carrier(Index envelope) const
    {
        return isTransverse(envelope) ? offset(envelope) + kappa
                                      : offset(envelope);
    }
};

//- A vector at each point: all x, then all y, then all z. Kernels that work on
//  points take null for zeros.
template<class Number>
struct VectorsViewOf
{
    Number* data = nullptr;
    std::ptrdiff_t stride = 0;

    MRI_HOST_DEVICE Vec3 operator[](Index i) const
    {
        return {data[i], data[stride + i], data[2 * stride + i]};
    }
};

using VectorsView = VectorsViewOf<double>;

//- A number at each point, stored once if it is the same everywhere
struct PropertyView
{
    const double* data = nullptr;
    double uniform = 0;
};

//- Room for partial sums. No two threads or lanes share an element.
struct Sums
{
    double* data = nullptr;
    std::ptrdiff_t stride = 0;
};

} // namespace mri

#endif
