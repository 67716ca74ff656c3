// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_AddedNoise_H
#define mri_AddedNoise_H

#include "RawData.H"

namespace mri
{

//- White Gaussian noise for k-space that has been stored
struct AddedNoise
{
    //- Standard deviation of each part of a sample [m^3 M0]
    double sigma = 0;
    unsigned seed = 1;

    //- The coefficient of correlation between any two coils
    double correlation = 0;

    //- Samples that were not acquired stay zero. A k-space with another
    //  `identity` gets other noise.
    void addTo(KSpace& kSpace, const std::vector<int>& identity = {}) const;

    //- Copies of the frames of one slice, with this noise in their sets and
    //  their calibration lines
    std::vector<ImageData>
    addedTo(const std::vector<const ImageData*>& frames) const;
};

} // namespace mri

#endif
