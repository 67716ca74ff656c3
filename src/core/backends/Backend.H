// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Backend_H
#define mri_Backend_H

#include "kernels.H"

#include <memory>
#include <string>

namespace mri
{

//- A Backend owns memory on the processor or on a GPU, and runs kernels in it.
//  On a GPU the state stays on the device, component by component, so that
//  neighbouring threads read neighbouring numbers. The host does the set-up,
//  projects the flow for particles, transforms the lines of a reused history,
//  and assembles the matrix of scheme dG.
class Backend
{
public:
    //- No kernel returns more sums than this
    static constexpr Index maxSums = 1024;

    virtual ~Backend() = default;

    virtual std::string description() const = 0;

    //- How many threads the host's own loops may take
    virtual int nHostThreads() const { return 1; }

    virtual void* allocate(std::size_t bytes) = 0;
    virtual void release(void* memory) noexcept = 0;
    virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
    virtual void download(void* to, const void* from, std::size_t bytes) = 0;

    //- Lay a field out in the order that suits this back end
    virtual FieldView
    layOut(StateNumber* data, Index nRows, Index width) const = 0;

    //- For Work::points the count must be a multiple of maxLanes
    virtual void run(const Kernel& kernel, Index count) = 0;

    virtual void
    sum(const SumKernel& kernel, Index count, double* sums, Index nSums) = 0;

    //- The buffers that exist now hold this many bytes.
    std::size_t bytesInUse = 0;
};

enum class BackendChoice
{
    automatic,
    cpu,
    cuda
};

//- A HostShare gives this process's place among the ranks on its machine.
struct HostShare
{
    int rank = 0;
    int nRanks = 1;
};

//- Return OMP_NUM_THREADS if it is set, or else this rank's share of the cores.
int hostThreadsFor(const HostShare& share);

std::unique_ptr<Backend> makeCpuBackend(const HostShare& share = {});

//- This throws, with the reason, if there is no usable GPU.
std::unique_ptr<Backend> makeCudaBackend(const HostShare& share = {});

//- A GPU first plays some small scans, which are compared with the CPU's. If
//  `automatic` falls back to the CPU, or `cuda` takes a GPU that has failed,
//  `note` says why.
std::unique_ptr<Backend>
makeBackend(BackendChoice choice, const HostShare& share, std::string& note);

} // namespace mri

#endif
