// SPDX-License-Identifier: GPL-3.0-or-later

// The CUDA back end's own source, compiled for Thrust's host system and for the
// strict stand-in for a device.

#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_CPP

#include "../../src/core/backends/ThrustBackend.cu" // NOLINT(bugprone-suspicious-include)

#include "StrictDevice.H"

namespace
{

class StrictBackend
    : public mri::onThrustHost::ThrustBackend<support::StrictDevice>
{
    std::vector<bool>& kernelsRun_;

    void note(std::size_t kernel, mri::Index count)
    {
        kernelsRun_[kernel] = kernelsRun_[kernel] || count > 0;
    }

public:
    explicit StrictBackend(std::vector<bool>& kernelsRun)
        : ThrustBackend("the CUDA source on a strict stand-in"),
          kernelsRun_(kernelsRun)
    {
        kernelsRun.resize(
            std::variant_size_v<
                mri::Kernel> + std::variant_size_v<mri::SumKernel>);
    }

    void run(const mri::Kernel& kernel, mri::Index count) override
    {
        note(kernel.index(), count);
        ThrustBackend::run(kernel, count);
    }

    void
    sum(const mri::SumKernel& kernel, mri::Index count, double* sums,
        mri::Index nSums) override
    {
        note(std::variant_size_v<mri::Kernel> + kernel.index(), count);
        ThrustBackend::sum(kernel, count, sums, nSums);
    }
};

} // namespace

std::unique_ptr<mri::Backend>
support::makeStrictBackend(std::vector<bool>& kernelsRun)
{
    return std::make_unique<StrictBackend>(kernelsRun);
}
