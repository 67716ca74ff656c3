// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_counters_H
#define mri_counters_H

#include "KSpaceGrid.H"
#include "PlacedReadout.H"

namespace mri
{

// The counters of a scan's lines, in the order in which they are found. A label
// is followed if it varies; otherwise the counter is inferred.

//- Always from k on a grid
void countLines(
    const Sequence& sequence, const KSpaceGrid& grid,
    std::vector<PlacedReadout>& readouts);

//- By the pulses' frequencies. Returns each slice's offset along the normal
//  [m].
std::vector<Vec3>
countSlices(const Vec3& normal, std::vector<PlacedReadout>& readouts);

//- By the echoes of one excitation
void countContrasts(const ReadoutList& imaging);

//- Where ECO, REP or the like has counted the encodings, bring those together
void joinEncodings(const ReadoutList& imaging, Index nSets);

//- By lines that come again. Those that make no whole image get another kind.
void countRepetitions(
    const ReadoutList& imaging, const KSpaceGrid& grid, bool averages);

} // namespace mri

#endif
