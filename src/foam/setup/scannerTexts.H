// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_scannerTexts_H
#define blochFoam_scannerTexts_H

#include "Protocol.H"
#include "setupOptions.H"

namespace Foam
{

//- The file sequenceDict. The speed is the largest in the slice [m/s].
std::string sequenceText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const mri::Protocol& choice, scalar peakSpeed);

//- The entries `scanner` and, if it is needed, `output` of mriProperties
std::string
scannerText(const setupOptions& options, const mri::SlicePlacement& slice);

} // namespace Foam

#endif
