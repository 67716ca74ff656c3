// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_simdLoops_H
#define mri_simdLoops_H

// Loops over a range of work in the best instruction set that the CPU has.

#include "kernels.H"

namespace mri
{

void runRange(const Kernel& kernel, Index begin, Index end);

//- Each sum is spread over up to maxLanes neighbouring numbers
void sumRange(
    const SumKernel& kernel, Index begin, Index end, const Sums& sums);

const char* instructionSet();

} // namespace mri

#endif
