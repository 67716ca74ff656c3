// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_trainingPairs_H
#define mri_trainingPairs_H

#include "SeriesTruth.H"

namespace mri
{

//- The scan, the truth on a grid so many times finer and a list of patches, in
//  the layout of 4DFlowNet. The folder's name ends in a slash, and the suffix
//  goes before each file's extension.
void writeTrainingPair(
    const std::string& folder, const std::string& suffix,
    const ImageSeries& series, SeriesTruth& truth, int refinement);

} // namespace mri

#endif
