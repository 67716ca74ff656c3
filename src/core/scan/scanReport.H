// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_scanReport_H
#define mri_scanReport_H

#include "ProgressMeter.H"
#include "SequenceSummary.H"
#include "memoryBound.H"

namespace mri
{

//- What the run will do and need. If only some of the cells hold fluid, their
//  measures are those to judge. `timeRun` may measure the wall time [s].
//  Collective.
std::string describePlan(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {},
    const std::optional<MemoryBound>& memory = {},
    const std::function<double()>& timeRun = {});

//- What the states and the mesh have cost in accuracy, and what to change
std::string describeAccuracy(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {});

} // namespace mri

#endif
