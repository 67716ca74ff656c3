// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scannerTexts_H
#define blochFoam_scannerTexts_H

#include "Protocol.H"
#include "Torso.H"
#include "setupOptions.H"

namespace Foam
{

//- The file sequenceDict. The speed is the largest in the slice [m/s].
std::string sequenceText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const mri::Protocol& choice, scalar peakSpeed);

//- The torso's labels, in the folder constant
inline constexpr const char* bodyFile = "body.nii";

//- The entries `scanner` and, if they are needed, `tissue` and `output` of
//  mriProperties
std::string scannerText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const std::optional<mri::Torso>& torso);

} // namespace Foam

#endif
