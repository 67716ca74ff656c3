// SPDX-License-Identifier: GPL-3.0-or-later

#include "mriConstants.H"
#include "simdLoops.H"

// Vectors with no size at compile time cannot be members of a class, and SSSE3
// adds little to plain code
#define HWY_DISABLED_TARGETS                                                   \
    (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)

// Highway compiles this file again for each instruction set
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backends/simdLoops.C"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

// Under the sanitizers, whole kernels in one function take minutes to compile
#ifdef MRI_SANITIZED
#define MRI_KERNEL inline
#define MRI_LOOP HWY_NOINLINE
#else
#define MRI_KERNEL HWY_INLINE
#define MRI_LOOP HWY_NOINLINE HWY_FLATTEN
#endif

HWY_BEFORE_NAMESPACE();

namespace mri::HWY_NAMESPACE
{

#include "formulasInl.H"
#include "simdInl.H"
#include "simdSinglesInl.H"

//- Across points
using Points = Simd<maxLanes / 2, HWY_MAX_BYTES >= 32 ? 2 : 1>;

//- Along a row, whose width is a multiple of eight, or four for a single state
using Wide = Simd<8>;
using Narrow = Simd<4>;

//- For irregular work, one item at a time
struct Item : Scalar
{
    using Components = Narrow;
    using SingleComponents = SimdSingles<4>;
    using SinglesAcross = SimdSingles<8>;
    using Across = Wide;

    HWY_INLINE static void prefetch(const void* first, std::size_t count)
    {
        constexpr std::size_t cacheLine = 64;
        for (std::size_t done = 0; done < count; done += cacheLine)
        {
            __builtin_prefetch(static_cast<const char*>(first) + done);
        }
    }
};

//- See Work::batches
constexpr int itemsInABatch = 32;

//- As much of a row at once as fits into registers, so that its neighbours are
//  looked up seldom
template<int N, class Step>
HWY_INLINE void applyAlongRow(const Step& step, Index row, Index done = 0)
{
    for (; done + N * Wide::size <= step.from.width; done += N * Wide::size)
    {
        applyToRow<Wide, N>(step, row, done);
    }
    if constexpr (N > 1)
    {
        applyAlongRow<N / 2>(step, row, done);
    }
    else if (done < step.from.width)
    {
        applyToRow<Narrow, 1>(step, row, done);
    }
}

//- Reading neighbours hides from the processor that rows are taken in order
constexpr Index rowsAhead = 8;

HWY_INLINE void prefetchRow(const FieldView& field, Index row)
{
    const StateNumber* const first =
        field.data + (row * field.rowStride >> (field.single ? 1 : 0));
    for (Index done = 0; done < field.width >> (field.single ? 1 : 0);
         done += 8)
    {
        __builtin_prefetch(first + done);
    }
}

//- The field whose rows a kernel on points reads, if any
template<class Step>
HWY_INLINE auto rowsOf(const Step& step, int /*preferred*/)
    -> decltype(FieldView(step.field))
{
    return step.field;
}

template<class Step>
HWY_INLINE FieldView rowsOf(const Step& /*step*/, long /*otherwise*/)
{
    return {};
}

HWY_INLINE FieldView rowsOf(const Regroup& step, int /*preferred*/)
{
    return step.from;
}

//- Lanes across points read each envelope from several rows, which also hides
//  their order
HWY_INLINE void prefetchPoints(const FieldView& field, Index first)
{
    for (Index row = 0; field.width > Narrow::size && row < Points::size; ++row)
    {
        prefetchRow(field, first + row);
    }
}

//- Takes the step by value, so that stores to the field cannot alias it
template<class Step, class... Extra>
MRI_LOOP void
loop(const Step step, Index begin, Index end, const Extra... extra)
{
    if constexpr (Step::work == Work::rows)
    {
        // A single state is too little work to pay for the general loop
        for (; step.from.width == Narrow::size && begin < end; ++begin)
        {
            prefetchRow(step.from, begin + 8 * rowsAhead);
            prefetchRow(step.to, begin + 8 * rowsAhead);
            applyToRow<Narrow, 1>(step, begin, 0);
        }
    }
    constexpr Index stride = Step::work == Work::points    ? Points::size
                             : Step::work == Work::batches ? itemsInABatch
                                                           : 1;
    for (Index i = begin; i < end; i += stride)
    {
        if constexpr (Step::work == Work::points)
        {
            prefetchPoints(rowsOf(step, 0), i + 2 * Points::size);
            if constexpr (std::is_same_v<Step, Regroup>)
            {
                prefetchPoints(step.to, i + 2 * Points::size);
            }
            apply<Points>(step, i, extra...);
        }
        else if constexpr (Step::work == Work::rows)
        {
            prefetchRow(step.from, i + rowsAhead);
            prefetchRow(step.to, i + rowsAhead);
            // Advection alone needs only one register for each set of lanes
            applyAlongRow<std::is_same_v<Step, Advect> ? 8 : 4>(step, i);
        }
        else if constexpr (Step::work == Work::lanes)
        {
            Index done = 0;
            for (; done + Wide::size <= step.from.width; done += Wide::size)
            {
                applyToLanes<Wide>(step, i, done);
            }
            if (done < step.from.width)
            {
                applyToLanes<Narrow>(step, i, done);
            }
        }
        else if constexpr (Step::work == Work::batches)
        {
            applyToBatch<Item, stride>(
                step, i, end - i < stride ? end - i : stride);
        }
        else if constexpr (Step::work == Work::tasks)
        {
            apply<Wide>(step, i);
        }
        else
        {
            apply<Item>(step, i, extra...);
        }
    }
}

void runRangeFor(const Kernel& kernel, Index begin, Index end)
{
    std::visit([&](const auto& step) { loop(step, begin, end); }, kernel);
}

void sumRangeFor(
    const SumKernel& kernel, Index begin, Index end, const Sums& sums)
{
    std::visit([&](const auto& step) { loop(step, begin, end, sums); }, kernel);
}

const char* instructionSetFor()
{
    return HWY_TARGET == HWY_AVX3 ? "AVX-512" : hwy::TargetName(HWY_TARGET);
}

} // namespace mri::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mri
{

HWY_EXPORT(runRangeFor);
HWY_EXPORT(sumRangeFor);
HWY_EXPORT(instructionSetFor);

void runRange(const Kernel& kernel, Index begin, Index end)
{
    HWY_DYNAMIC_DISPATCH(runRangeFor)(kernel, begin, end);
}

void sumRange(const SumKernel& kernel, Index begin, Index end, const Sums& sums)
{
    HWY_DYNAMIC_DISPATCH(sumRangeFor)(kernel, begin, end, sums);
}

const char* instructionSet()
{
    return HWY_DYNAMIC_DISPATCH(instructionSetFor)();
}

} // namespace mri
#endif
