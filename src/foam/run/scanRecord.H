// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scanRecord_H
#define blochFoam_scanRecord_H

#include "Flow.H"
#include "mriSettings.H"

#include <optional>

namespace Foam
{

//- Note beside the signal which sequence, geometry and noise it is of
void writeScanRecord(const mriSettings& settings);

//- Throws if the case now describes another scan than its signal is of
void checkScanRecord(const mriSettings& settings);

//- What tells one flow from another on any number of ranks: the peak of each
//  component at the start of the scan. Collective.
mri::Vec3 signatureOf(const mri::Flow& flow, const mri::Mesh& mesh);

//- Note beside the signal which flow it is of; a live flow has no signature
void writeFlowRecord(
    const mriSettings& settings, const std::optional<mri::Vec3>& signature);

//- Warns if the flow is no longer the one that was scanned
void checkFlowRecord(const mriSettings& settings, const mri::Vec3& signature);

} // namespace Foam

#endif
