// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_cycleTimes_H
#define blochFoam_cycleTimes_H

#include "caseFields.H"
#include "mriSettings.H"

namespace Foam
{

//- Whether the first of several times is the state that a solver was started
//  from, and no solution
bool startsUnsolved(
    const caseFields& fields, const flowFieldNames& names,
    const std::vector<instant>& times);

//- The longest time between two snapshots in a row
scalar widestGap(const std::vector<instant>& times);

//- The snapshots before the end of the cycle that starts with the first
std::vector<instant>
firstCycle(std::vector<instant> times, scalar period, bool meshMoves);

//- Whether snapshots from the start of a cycle leave no wide gap at its end
bool fillsCycle(const std::vector<instant>& times, scalar period);

//- Warns if the flow would jump where its cycle starts again. The times start
//  with the cycle, and may go on after it. Collective.
void warnUnlessCycleCloses(
    const caseFields& fields, const flowFieldNames& names,
    const std::vector<instant>& times, scalar period);

} // namespace Foam

#endif
