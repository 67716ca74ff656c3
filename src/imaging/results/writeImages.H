// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_writeImages_H
#define mri_writeImages_H

#include "GroundTruth.H"
#include "ReconOptions.H"
#include "ScanDescription.H"

namespace mri
{

//- Reconstruct images, compare them with the flow, and fill a new folder with
//  the files listed in docs/formats.md. Returns a table for the log.
std::string writeImages(
    const std::string& folder, const std::vector<ImageData>& images,
    const ScanLayout& layout, const Placement& placement,
    const GroundTruth& truth, const ReconOptions& options = {},
    const ScanDescription& scan = {});

} // namespace mri

#endif
