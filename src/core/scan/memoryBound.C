// SPDX-License-Identifier: GPL-3.0-or-later

#include "memoryBound.H"

namespace mri
{

MemoryBound::MemoryBound(
    const Scan& scan, const HeldMemory& withMesh, double passing)
{
    // Memory that has been granted counts, though much of it is not yet in use
    const HeldMemory now;
    const double held = std::max(
        now.granted - withMesh.granted, now.resident - withMesh.resident);
    const SignalSource::Cost cost = scan.cost();
    const double later =
        held + cost.keptBytes + std::max(passing, cost.passingBytes);
    const double inSetUp =
        now.peak > withMesh.peak ? now.peak - withMesh.resident : 0;

    // For the libraries' code as it is first run, and for holes in the heap
    const double most = 1.03 * std::max(later, inSetUp) + 16e6;
    besideMesh = scan.domain().ranks.sumOf(most);
    inAll =
        scan.domain().ranks.sumOf(std::max(withMesh.resident + most, now.peak));
}

} // namespace mri
