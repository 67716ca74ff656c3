// SPDX-License-Identifier: GPL-3.0-or-later

#include "Backend.H"
#include "Error.H"
#include "ThreadTeam.H"
#include "freeMemory.H"
#include "simdLoops.H"

#include <omp.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <thread>
#include <vector>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace mri
{
namespace
{

//- Envelopes decay into denormal numbers, which are a hundred times slower.
//  The mode is put back, since a flow solver may share this thread.
class FlushDenormals
{
#ifdef __SSE2__
    static constexpr unsigned flushBits = 0x8040;
    unsigned saved_ = _mm_getcsr();

public:
    FlushDenormals()
    {
        _mm_setcsr(saved_ | flushBits);
    }

    ~FlushDenormals()
    {
        _mm_setcsr(saved_);
    }
#endif
};

class CpuBackend : public Backend
{
    static constexpr std::size_t sumsPerThread =
        std::size_t{maxSums} * maxLanes;

    //- Sums have this many shares however large the team is, so that their
    //  rounding stays the same
    int nThreads_;
    ThreadTeam team_{nThreads_};
    std::vector<double> partialSums_;

    //- Measured once, since buffers take no pages until they are used
    FreeMemory free_;

    //- Call work(thread, begin, end) on even shares; returns their number
    template<class Function>
    int share(Index count, const Function& work)
    {
        // Waking a thread costs about as much as this many cells
        constexpr Index smallestShare = 256;
        const int nShares = count >= smallestShare * nThreads_ ? nThreads_ : 1;
        const Index size = padded((count + nShares - 1) / nShares);
        const auto doShare = [&](int n)
        {
            [[maybe_unused]] const FlushDenormals mode;
            work(n, std::min(n * size, count), std::min((n + 1) * size, count));
        };
        if (nShares == 1)
        {
            doShare(0);
            return 1;
        }
        ThreadTeam::Loop loop(team_);
#pragma omp parallel for num_threads(team_.size()) schedule(static, 1)
        for (int n = 0; n < nShares; ++n)
        {
            loop.work([&] { doShare(n); });
        }
        return nShares;
    }

public:
    explicit CpuBackend(const HostShare& host)
        : nThreads_(hostThreadsFor(host)),
          partialSums_(nThreads_ * sumsPerThread),
          free_(freeMemory(host.nRanks))
    {
    }

    std::string description() const override
    {
        return text(
            "cpu, ", instructionSet(), ", ", nThreads_,
            nThreads_ == 1 ? " thread" : " threads");
    }

    int nHostThreads() const override
    {
        return nThreads_;
    }

    void* allocate(std::size_t bytes) override
    {
        // Transport jumps about in large arrays, and small pages slow it down
        constexpr std::size_t hugePage = std::size_t{2} << 20U;
        const std::size_t alignment = bytes >= 2 * hugePage ? hugePage : 64;
        void* memory = nullptr;
        const auto needed = static_cast<double>(bytesInUse + bytes);
        if (needed > free_.bytes
            || posix_memalign(&memory, alignment, bytes) != 0)
        {
            free_.refuse(needed);
        }
        if (alignment == hugePage)
        {
            madvise(memory, bytes, MADV_HUGEPAGE);
        }
        return memory;
    }

    void release(void* memory) noexcept override
    {
        std::free(memory);
    }

    void upload(void* to, const void* from, std::size_t bytes) override
    {
        std::memcpy(to, from, bytes);
    }

    void download(void* to, const void* from, std::size_t bytes) override
    {
        std::memcpy(to, from, bytes);
    }

    //- Rows are contiguous, so transport needs no gathers
    FieldView
    layOut(StateNumber* data, Index /*nRows*/, Index width) const override
    {
        return {data, width, 1, width};
    }

    void run(const Kernel& kernel, Index count) override
    {
        // Rows differ in their work, so a thread takes another piece when it is
        // free. Sums cannot, or their rounding would vary.
        const bool areTasks = std::visit(
            [](const auto& step) { return step.work == Work::tasks; }, kernel);
        const Index piece = areTasks ? 2 : 1024;
        if (nThreads_ == 1 || count < 4 * piece * nThreads_)
        {
            share(
                count, [&](int /*thread*/, Index begin, Index end)
                { runRange(kernel, begin, end); });
            return;
        }
        ThreadTeam::Loop loop(team_);
#pragma omp parallel for num_threads(team_.size()) schedule(dynamic)
        for (Index begin = 0; begin < count; begin += piece)
        {
            [[maybe_unused]] const FlushDenormals mode;
            loop.work(
                [&]
                { runRange(kernel, begin, std::min(begin + piece, count)); });
        }
    }

    void
    sum(const SumKernel& kernel, Index count, double* sums,
        Index nSums) override
    {
        const int nShares = share(
            count,
            [&](int thread, Index begin, Index end)
            {
                double* partial = &partialSums_[thread * sumsPerThread];
                std::fill_n(partial, nSums * maxLanes, 0.0);
                sumRange(kernel, begin, end, {partial, maxLanes});
            });

        std::fill_n(sums, nSums, 0.0);
        for (int thread = 0; thread < nShares; ++thread)
        {
            const double* partial = &partialSums_[thread * sumsPerThread];
            for (Index n = 0; n < nSums; ++n, partial += maxLanes)
            {
                sums[n] = std::accumulate(partial, partial + maxLanes, sums[n]);
            }
        }
    }
};

} // namespace

int hostThreadsFor(const HostShare& share)
{
    if (std::getenv("OMP_NUM_THREADS"))
    {
        return omp_get_max_threads();
    }
    const int fairShare =
        static_cast<int>(std::thread::hardware_concurrency()) / share.nRanks;
    return std::max(1, std::min(omp_get_num_procs(), fairShare));
}

std::unique_ptr<Backend> makeCpuBackend(const HostShare& share)
{
    return std::make_unique<CpuBackend>(share);
}

} // namespace mri
