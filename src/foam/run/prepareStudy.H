// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_prepareStudy_H
#define blochFoam_prepareStudy_H

#include "RawData.H"
#include "ReconOptions.H"
#include "ScanDescription.H"
#include "mriSettings.H"

namespace Foam
{

//- Throws unless the scan can give what the options ask for, and their folder
//  may be replaced
void checkStudy(
    const mriSettings& settings, const mri::ScanLayout& layout,
    const mri::ReconOptions& options);

//- Cut the stored k-space as the options say, and complete them from the case.
//  The description lacks the warnings.
mri::ScanDescription prepareStudy(
    const mriSettings& settings, mri::ScanLayout& layout,
    std::vector<mri::ImageData>& images, mri::ReconOptions& options);

} // namespace Foam

#endif
