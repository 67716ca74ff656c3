// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_copiedScan_H
#define blochFoam_copiedScan_H

#include "MeasuredScan.H"
#include "Protocol.H"
#include "VoxelOrder.H"
#include "setupOptions.H"

namespace Foam
{

// What blochSetup takes from the scan of its option -like, which must be set.

//- Throws if other options contradict it
void checkCopy(const setupOptions& options);

//- From the read, phase and slice axes to those of its file, and so also back
mri::VoxelOrder voxelOrderOf(const mri::MeasuredScan& scan);

//- Its voxels in the case, on the read, phase and slice axes
mri::ImageGrid copiedGrid(const setupOptions& options);

mri::ProtocolValues copiedValues(const mri::MeasuredScan& scan);

//- Say where each value of the protocol is from, and warn of what differs. The
//  period is the flow's [s].
void reportCopy(
    const setupOptions& options, const mri::Protocol& choice, scalar period);

} // namespace Foam

#endif
