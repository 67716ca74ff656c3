// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_parallelImaging_H
#define mri_parallelImaging_H

#include "ReconOptions.H"
#include "transforms.H"

namespace mri
{

//- The share of a grid's lines that are skipped between the first and the last
double skippedShare(const KSpace& kSpace, const ScanLayout& layout);

//- Whether so many are skipped that the image may fold
bool skipsLines(const KSpace& kSpace, const ScanLayout& layout);

//- Reconstructs with BART's pics. Every set and frame of a slice has the same
//  maps and scale, so their phases can be compared.
class ParallelImaging
{
    const ScanLayout& layout_;
    const ReconOptions options_;
    const TemporaryFolder folder_;

    //- Brings the image's peak to about 1
    double gain_ = 1;

    //- Of the penalty
    double weight_ = 0;

    //- On the encoded grid, with a root sum of squares of 1, or 0 where they
    //  are unknown
    CoilImages maps_;

    CoilImages estimateMaps(const ImageData& first) const;
    void keepMaps(CoilImages maps);

public:
    //- `trueMaps` are on the encoded grid; with none, ecalib finds maps from
    //  the calibration lines, or else from the centre of the first image.
    //  Throws if it cannot.
    ParallelImaging(
        const ImageData& first, const ScanLayout& layout,
        const ReconOptions& options, const CoilImages& trueMaps);

    //- Its magnitude is as the coils' root sum of squares
    std::vector<Complex> image(const KSpace& kSpace) const;

    //- The same with as much noise again as the scan has
    std::vector<Complex> noisierImage(KSpace kSpace) const;

    //- The image of an object, if the maps were exact and the lines those of
    //  `like`, which must be on a grid
    std::vector<Complex>
    imageOf(const std::vector<double>& object, KSpace like) const;

    double weight() const { return weight_; }

    const ReconOptions& options() const { return options_; }

    //- Of each part of a voxel, had every line been acquired once [M0]
    double noiseOfFullScan() const;
};

} // namespace mri

#endif
