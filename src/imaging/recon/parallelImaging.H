// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_parallelImaging_H
#define mri_parallelImaging_H

#include "ReconOptions.H"
#include "transforms.H"

namespace mri
{

//- The share of a grid's lines that are skipped between the first and the last
double skippedShare(const KSpace& kSpace, const ScanLayout& layout);

//- Reconstructs with BART's pics. Every set and frame of a slice has the same
//  maps and scale, so their phases can be compared.
class ParallelImaging
{
    const ScanLayout& layout_;
    const ReconOptions options_;
    const TemporaryFolder folder_;

    //- Brings the image's peak to about 1
    double gain_ = 1;

    void estimateMaps(const ImageData& first);
    void writeMaps(const CoilImages& maps);

public:
    //- `trueMaps` are on the encoded grid; with none, ecalib finds maps from
    //  the calibration lines, or else from the centre of the first image.
    //  Throws if it cannot.
    ParallelImaging(
        const ImageData& first, const ScanLayout& layout,
        const ReconOptions& options, const CoilImages& trueMaps);

    //- Its magnitude is as the coils' root sum of squares
    std::vector<Complex> image(const KSpace& kSpace) const;
};

} // namespace mri

#endif
