// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_scanReport_H
#define mri_scanReport_H

#include "ProgressMeter.H"
#include "SequenceSummary.H"
#include "memoryBound.H"

namespace mri
{

//- Describe what the run will do and need. If only some cells hold fluid, pass
//  their measures as `fluid`, so that the plan judges those. `timeRun` may
//  measure the wall time [s]. Collective.
std::string describePlan(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {},
    const std::optional<MemoryBound>& memory = {},
    const std::function<double()>& timeRun = {});

//- Describe the errors due to the coherence states and the mesh, and say what
//  to change.
std::string describeAccuracy(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid = {});

} // namespace mri

#endif
