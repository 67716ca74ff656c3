// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_LineLikeness_H
#define mri_LineLikeness_H

#include "LineBundle.H"
#include "PointSetting.H"

namespace mri
{

//- The lines of a bundle share the stray phase and the dephasing of its first.
//  Phase encoding changes both a little, so this sorts lines into sets within
//  which that is negligible. Each starts with its most central line.
std::vector<std::vector<Line>>
linesAlikeInTerms(PointSetting& setting, const std::vector<Line>& lines);

} // namespace mri

#endif
