// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_reconstructSeries_H
#define mri_reconstructSeries_H

#include "ReconOptions.H"
#include "SeriesTruth.H"

namespace mri
{

//- The chain of ImageSeries.H, with the CFD's mesh in place of a segmentation
void reconstructSeries(
    ImageSeries& series, SeriesTruth& truth, const ReconOptions& options);

//- Its images alone, from other data of the same scan
std::vector<Image> reconstructAgain(
    const ImageSeries& series, const std::vector<ImageData>& frames,
    SeriesTruth& truth, const ReconOptions& options);

} // namespace mri

#endif
