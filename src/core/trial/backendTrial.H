// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_backendTrial_H
#define mri_backendTrial_H

#include "Backend.H"
#include "Communicator.H"

#include <functional>
#include <iosfwd>

namespace mri
{

//- Throws if there is no usable device
using DeviceMaker = std::function<std::unique_ptr<Backend>()>;

//- What is wrong with a device; empty if it plays every TrialScan with no error
//  and with the processor's results
std::string faultOfGpu(Backend& gpu, Backend& cpu);

//- As makeBackend() in Backend.H, with any device in place of CUDA's
std::unique_ptr<Backend> makeBackend(
    BackendChoice choice, const HostShare& share, std::string& note,
    const DeviceMaker& makeDevice);

//- Check a device and time it beside the processor, and print a short report.
//  Returns whether it is fit for use. The timed scans have `refinement` times
//  the trial's cells along each axis.
bool reportOnGpu(
    const DeviceMaker& makeDevice, std::ostream& out, Index refinement = 8);

//- Why a scan that has been set up on the processor should stay there; empty if
//  it fits on every rank's GPU, and a short trial on so many cells runs faster
//  on those. A rank with no GPU passes null. Collective.
std::string obstacleToGpu(
    Backend* gpu, Backend& cpu, Index nCells, const Communicator& ranks);

} // namespace mri

#endif
