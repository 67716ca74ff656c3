// SPDX-License-Identifier: GPL-3.0-or-later

// The CUDA back end. It is written on Thrust, so that a plain C++ compiler can
// build this same file for the tests, which run it on Thrust's host system and
// on a strict stand-in for a device.

#include "Buffer.H"
#include "Error.H"
#include "UntrappedNumbers.H"

#include <thrust/copy.h>
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include <algorithm>
#include <cstdio>

#define MRI_KERNEL MRI_HOST_DEVICE inline

// A test program holds both builds of this file. With one name for both, the
// linker would keep only the host's code, and a test of the GPU would run that.
#ifdef __CUDACC__
#define MRI_THRUST_BUILD onGpu
#else
#define MRI_THRUST_BUILD onThrustHost
#endif

namespace mri
{
namespace MRI_THRUST_BUILD
{

#include "formulasInl.H"

template<class Step>
struct Run
{
    Step step;

    MRI_KERNEL void operator()(Index i) const
    {
        if constexpr (Step::work == Work::rows)
        {
            for (Index component = 0; component < step.from.width;
                 component += 4)
            {
                applyToRow<Scalar, 4>(step, i, component);
            }
        }
        else if constexpr (Step::work == Work::lanes)
        {
            for (Index component = 0; component < step.from.width; ++component)
            {
                applyToLanes<Scalar>(step, i, component);
            }
        }
        else if constexpr (Step::work == Work::batches)
        {
            applyToBatch<Scalar, 1>(step, i, 1);
        }
        else
        {
            apply<Scalar>(step, i);
        }
    }
};

//- Each thread sums every stride-th point, in a fixed order
template<class Step>
struct SumPartly
{
    Step step;
    Index count;
    Sums partial;
    Index nSums;

    MRI_KERNEL void operator()(Index thread) const
    {
        const Sums own{partial.data + thread, partial.stride};
        for (Index n = 0; n < nSums; ++n)
        {
            own.data[n * own.stride] = 0;
        }
        for (Index i = thread; i < count;
             i += static_cast<Index>(partial.stride))
        {
            apply<Scalar>(step, i, own);
        }
    }
};

//- Each of nParts threads to a sum adds up every nParts-th of its terms
struct Condense
{
    Sums from;
    double* to;
    Index nParts;

    MRI_KERNEL void operator()(Index thread) const
    {
        const double* terms = from.data + thread / nParts * from.stride;
        double total = 0;
        for (Index i = thread % nParts; i < from.stride; i += nParts)
        {
            total += terms[i];
        }
        to[thread] = total;
    }
};

//- Thrust checks each CUDA call and throws; say which kind of call it was.
//  Any call may make the driver load or compile code, which must not be
//  trapped.
template<class Function>
auto checked(const char* action, const Function& call)
{
    const UntrappedNumbers untrapped;
    try
    {
        return call();
    }
    catch (const std::exception& error)
    {
        throw Error("the GPU failed to ", action, ": ", error.what());
    }
}

#ifdef __CUDACC__

constexpr int threadsInABlock = 128;

//- With Thrust's own launch bounds, the compiler spills registers
template<class Functor>
__global__ void __launch_bounds__(threadsInABlock, 1)
    forEach(Index count, const Functor functor)
{
    const unsigned i = blockIdx.x * threadsInABlock + threadIdx.x;
    if (i < static_cast<unsigned>(count))
    {
        functor(static_cast<Index>(i));
    }
}

//- Does not wait; a failure while the kernel runs shows in a later call
template<class Functor>
void launch(Index count, const Functor& functor)
{
    const UntrappedNumbers untrapped;

    // One block even for no work, to find out whether the code runs at all
    forEach<<<count / threadsInABlock + 1, threadsInABlock>>>(count, functor);
    const cudaError_t status = cudaGetLastError();
    if (status != cudaSuccess)
    {
        throw Error(
            "the GPU failed to run a kernel: ", cudaGetErrorString(status));
    }
}

#else

template<class Functor>
void launch(Index count, const Functor& functor)
{
    thrust::for_each_n(
        thrust::device, thrust::counting_iterator<Index>(0), count, functor);
}

#endif

//- The memory and the threads of Thrust's device system
struct ThrustDevice
{
    static void* allocate(std::size_t bytes)
    {
        return checked(
            "allocate memory",
            [&] { return thrust::device_malloc<char>(bytes).get(); });
    }

    static void release(void* memory) noexcept
    {
        try
        {
            thrust::device_free(
                thrust::device_pointer_cast(static_cast<char*>(memory)));
        }
        catch (const std::exception& error)
        {
            std::fprintf(
                stderr, "The GPU failed to free memory: %s\n", error.what());
        }
    }

    static void upload(void* to, const void* from, std::size_t bytes)
    {
        checked(
            "receive data",
            [&]
            {
#ifdef __CUDACC__
                // Thrust's copy waits for all earlier kernels, and this need
                // not. It returns once the driver has staged the bytes of
                // pageable memory.
                const cudaError_t status =
                    cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice);
                if (status != cudaSuccess)
                {
                    throw Error(cudaGetErrorString(status));
                }
#else
                thrust::copy_n(
                    static_cast<const char*>(from), bytes,
                    thrust::device_pointer_cast(static_cast<char*>(to)));
#endif
            });
    }

    static void download(void* to, const void* from, std::size_t bytes)
    {
        checked(
            "return data",
            [&]
            {
                thrust::copy_n(
                    thrust::device_pointer_cast(static_cast<const char*>(from)),
                    bytes, static_cast<char*>(to));
            });
    }

    template<class Functor>
    static void run(Index count, const Functor& functor)
    {
        launch(count, functor);
    }
};

template<class Device>
class ThrustBackend : public Backend
{
    static constexpr Index maxSummingThreads = 32768;
    static constexpr Index nParts = 128;

    std::string description_;
    int nHostThreads_;
    Buffer<double> partialSums_;
    Buffer<double> condensed_;

public:
    explicit ThrustBackend(std::string description, int nHostThreads = 1)
        : description_(std::move(description)),
          nHostThreads_(nHostThreads),
          partialSums_(*this, std::size_t{maxSums} * maxSummingThreads),
          condensed_(*this, std::size_t{maxSums} * nParts)
    {
    }

    std::string description() const override { return description_; }

    int nHostThreads() const override { return nHostThreads_; }

    void* allocate(std::size_t bytes) final { return Device::allocate(bytes); }

    void release(void* memory) noexcept final { Device::release(memory); }

    void upload(void* to, const void* from, std::size_t bytes) override
    {
        Device::upload(to, from, bytes);
    }

    void download(void* to, const void* from, std::size_t bytes) override
    {
        Device::download(to, from, bytes);
    }

    //- Components are contiguous, so neighbouring threads read neighbours
    FieldView layOut(StateNumber* data, Index nRows, Index width) const override
    {
        return {data, 1, nRows, width};
    }

    void run(const Kernel& kernel, Index count) override
    {
        if (count == 0)
        {
            return;
        }
        std::visit(
            [count](const auto& step)
            { Device::run(count, Run<std::decay_t<decltype(step)>>{step}); },
            kernel);
    }

    void
    sum(const SumKernel& kernel, Index count, double* sums,
        Index nSums) override
    {
        const Index nThreads =
            count < maxSummingThreads ? count : maxSummingThreads;
        const Sums partial{partialSums_.data(), nThreads};
        std::visit(
            [&](const auto& step)
            {
                Device::run(
                    nThreads, SumPartly<std::decay_t<decltype(step)>>{
                                  step, count, partial, nSums});
            },
            kernel);
        Device::run(
            nSums * nParts, Condense{partial, condensed_.data(), nParts});
        Device::run(
            nSums,
            Condense{{condensed_.data(), nParts}, partialSums_.data(), 1});
        partialSums_.download(sums, nSums);
    }
};

} // namespace MRI_THRUST_BUILD

#ifdef __CUDACC__
std::unique_ptr<Backend> makeCudaBackend(const HostShare& share)
{
    // The driver starts threads of its own, which would keep the traps
    const UntrappedNumbers untrapped;
    const auto check = [](cudaError_t status)
    {
        if (status != cudaSuccess)
        {
            throw Error("no usable GPU (", cudaGetErrorString(status), ")");
        }
    };
    int nDevices = 0;
    check(cudaGetDeviceCount(&nDevices));
    check(nDevices > 0 ? cudaSuccess : cudaErrorNoDevice);
    const int device = share.rank % nDevices;
    check(cudaSetDevice(device));
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, device));

    // An empty sum finds out now whether this build has code for the device
    auto backend = std::make_unique<onGpu::ThrustBackend<onGpu::ThrustDevice>>(
        text("cuda, device ", device, ", ", properties.name),
        hostThreadsFor(share));
    double nothing = 0;
    backend->sum(MeasureEnvelopes{}, 0, &nothing, 1);
    return backend;
}
#else
std::unique_ptr<Backend> makeThrustHostBackend()
{
    return std::make_unique<
        onThrustHost::ThrustBackend<onThrustHost::ThrustDevice>>(
        "the CUDA source on Thrust's host system");
}
#endif

} // namespace mri
