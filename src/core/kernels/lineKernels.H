// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_lineKernels_H
#define mri_lineKernels_H

#include "envelopeKernels.H"

namespace mri
{

// The arguments of the kernels in linesInl.H, which spread the points' samples
// onto a grid over the two axes of phase encoding; see LineGrid.

struct LineAxis
{
    static constexpr Index fullWidth = 5;

    //- The middle of the wave numbers [rad/m], and the nodes' spacing [m]
    double centre = 0;
    double spacing = 1;

    //- Nodes that a point reaches; one if the wave numbers are all alike
    Index width = 1;

    //- Node n lies at (lowest + n) spacings, on every rank alike
    Index lowest = 0;
    Index nNodes = 1;
};

//- Points that reach the same nodes, as a range of slots
struct LineBin
{
    //- Its slots are a multiple of this, for the widest lanes
    static constexpr Index slotsAtOnce = 8;

    //- It has no more, so that their numbers stay in the cache
    static constexpr Index mostSlots = 128;

    Index first = 0;
    Index count = 0;

    //- The lowest of those nodes
    Index node[2] = {};
};

//- Find what some bins' nodes get of a run of samples
struct SpreadSeries
{
    static constexpr Work work = Work::tasks;

    //- The arrays that a bin keeps in `room`, each with a number for each slot.
    //  Complex numbers take two, and the coils come last.
    enum Array : Index
    {
        weights = 0,
        phasor = weights + 2 * LineAxis::fullWidth,
        value = phasor + 2,
        factor = value + 2,
        change = factor + 2,
        exitRate = change + 2,
        seen = value + StartSeries::nNumbers,
        sensitivities = seen + 2
    };

    LineAxis axes[2];
    const LineBin* bins = nullptr;

    //- Of each slot, or -1
    const Index* point = nullptr;

    //- If set, the points' positions on the axes [m]. Otherwise `room` holds
    //  their weights and phasors from an earlier run.
    const double* positions[2] = {};

    //- As in StartSeries and Receive
    const double* series = nullptr;
    const double* coils = nullptr;
    std::ptrdiff_t stride = 0;
    Index nCoils = 1;

    //- The first comes `delay` after the middle of the points' segment [s]
    Index nSamples = 0;
    double delay = 0;
    double dwell = 0;

    double* room = nullptr;

    //- The result: for each bin and each of its nodes, the first axis fastest,
    //  a complex value for each sample and in that each coil
    double* atNodes = nullptr;

    MRI_HOST_DEVICE Index nArrays() const
    {
        return sensitivities + (coils ? 2 * nCoils : 0);
    }
};

//- Add the result of a SpreadSeries to the grid. Each node takes its bins in
//  their order, so threads change no rounding.
struct AddBins
{
    static constexpr Work work = Work::tasks;
    LineAxis axes[2];

    //- For each node, the first of the bins whose lowest it is
    const Index* binStart = nullptr;

    //- The bins that `atNodes` holds, and the first node that they reach
    Index firstBin = 0;
    Index endOfBins = 0;
    Index firstNode = 0;

    //- Real numbers to a node
    Index width = 0;
    const double* atNodes = nullptr;
    double* grid = nullptr;
};

} // namespace mri

#endif
