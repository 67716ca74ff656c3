// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_memoryBound_H
#define mri_memoryBound_H

#include "Scan.H"
#include "freeMemory.H"

namespace mri
{

//- The most memory that a run will ever hold on its ranks' hosts [bytes]
struct MemoryBound
{
    double besideMesh = 0;
    double inAll = 0;

    //- For a scan that has just been set up. `withMesh` is from before that,
    //  and the caller will need `passing` bytes more at times. Collective.
    MemoryBound(const Scan& scan, const HeldMemory& withMesh, double passing);
};

} // namespace mri

#endif
