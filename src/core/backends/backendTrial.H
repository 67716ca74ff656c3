// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_backendTrial_H
#define mri_backendTrial_H

#include "Backend.H"
#include "Communicator.H"

namespace mri
{

//- Why a scan that has been set up on the processor should stay there; empty if
//  it fits on every rank's GPU, and a short trial on so many cells runs faster
//  on those. A rank with no GPU passes null. Collective.
std::string obstacleToGpu(
    Backend* gpu, Backend& cpu, Index nCells, const Communicator& ranks);

} // namespace mri

#endif
