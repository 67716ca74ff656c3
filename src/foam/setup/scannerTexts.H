// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scannerTexts_H
#define blochFoam_scannerTexts_H

#include "Protocol.H"
#include "Torso.H"
#include "setupOptions.H"

namespace Foam
{

//- The torso's labels, in the folder constant
inline constexpr const char* bodyFile = "body.nii";

//- The entries `scanner` and, if they are needed, `tissue` and `output` of
//  mriProperties
std::string scannerText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const std::optional<mri::Torso>& torso);

} // namespace Foam

#endif
