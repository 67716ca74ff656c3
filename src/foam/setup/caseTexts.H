// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_caseTexts_H
#define blochFoam_caseTexts_H

#include "SlicePlacement.H"
#include "Torso.H"
#include "entryTexts.H"
#include "flowInspection.H"

#include <map>

namespace Foam
{

//- The files of a new MRI case, by their path in it
using caseTexts = std::map<std::string, std::string>;

mri::SliceWishes sliceWishesOf(const setupOptions& options);

//- The files that OpenFOAM demands of any case
caseTexts boilerplateTexts();

caseTexts mriTexts(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice, const std::optional<mri::Torso>& torso);

} // namespace Foam

#endif
