// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_folding_H
#define mri_folding_H

#include "SeriesTruth.H"

namespace mri
{

//- Add a warning to the series if spins outside its field of view are excited,
//  and so fold into its images
void warnOfFolding(ImageSeries& series, const SeriesTruth& truth);

} // namespace mri

#endif
