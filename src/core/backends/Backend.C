// SPDX-License-Identifier: GPL-3.0-or-later

#include "Backend.H"
#include "Error.H"

namespace mri
{

#ifndef BLOCH_CUDA
std::unique_ptr<Backend> makeCudaBackend(const HostShare& /*share*/)
{
    throw Error("blochFoam was built without nvcc");
}
#endif

std::unique_ptr<Backend>
makeBackend(BackendChoice choice, const HostShare& share, std::string& note)
{
    if (choice != BackendChoice::cpu)
    {
        try
        {
            return makeCudaBackend(share);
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
        }
    }
    return makeCpuBackend(share);
}

} // namespace mri
