// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "backendTrial.H"

namespace mri
{

#ifndef BLOCH_CUDA
std::unique_ptr<Backend> makeCudaBackend(const HostShare& /*share*/)
{
    throw Error("blochFoam was built without nvcc");
}
#endif

std::unique_ptr<Backend> makeBackend(
    BackendChoice choice, const HostShare& share, std::string& note,
    const DeviceMaker& makeDevice)
{
    std::unique_ptr<Backend> cpu = makeCpuBackend(share);
    if (choice == BackendChoice::cpu)
    {
        return cpu;
    }

    std::unique_ptr<Backend> gpu;
    try
    {
        gpu = makeDevice();
    }
    catch (const Error& error)
    {
        if (choice == BackendChoice::cuda)
        {
            throw Error(
                "backend cuda cannot be used: ", error.what(),
                ". Choose backend cpu or auto");
        }
        note = text("Not using CUDA: ", error.what());
        return cpu;
    }

    const std::string fault = faultOfGpu(*gpu, *cpu);
    if (fault.empty())
    {
        return gpu;
    }
    if (choice == BackendChoice::cuda)
    {
        note = "Warning: do not trust this run: " + fault
               + ". Choose backend cpu or auto.";
        return gpu;
    }
    note = "Warning: not using CUDA: " + fault
           + ". The scan runs on the processor.";
    return cpu;
}

std::unique_ptr<Backend>
makeBackend(BackendChoice choice, const HostShare& share, std::string& note)
{
    return makeBackend(
        choice, share, note, [&] { return makeCudaBackend(share); });
}

} // namespace mri
