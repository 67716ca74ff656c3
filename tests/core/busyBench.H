// SPDX-License-Identifier: GPL-3.0-or-later

// Small scans that together run every kernel.

#ifndef blochFoam_busyBench_H
#define blochFoam_busyBench_H

#include "Bench.H"

namespace mri
{
//- The CUDA back end's source, built for the host in thrustHost.C
std::unique_ptr<Backend> makeThrustHostBackend();
} // namespace mri

namespace support
{

//- Uses every kernel: shear, a cyclic, transverse inflow, fields and coils.
//  From variant 5 the echo is on points, 7 reuses the history, and 8 has every
//  further term on a moving mesh. Variants 9 and 10 are those two on paths.
std::unique_ptr<Bench> busyBench(int variant);

//- Every variant, run in this way, must give the signal and M of the processor
void expectSameAsCpu(const std::function<void(Bench&)>& runOtherwise);

} // namespace support

#endif
