// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_reconstruct_H
#define mri_reconstruct_H

#include "RawData.H"
#include "StressEncoding.H"
#include "VelocityEncoding.H"
#include "parallelImaging.H"

namespace mri
{

//- Values on a layout's image grid
struct Image
{
    //- The magnitude is that of set 0, combined over all coils. A voxel full of
    //  transverse M0 gives M0.
    std::vector<double> magnitude;

    //- The velocity is on the scan's axes, and empty if none is encoded [m/s].
    std::vector<Vec3> velocity;

    //- For each of the encoding's pairs, its phase in each voxel [rad]
    std::vector<std::vector<double>> phases{};

    //- Whether the velocity may lie beyond the venc
    bool unwrapped = false;

    //- This is empty unless turbulence is mapped.
    std::vector<StressEncoding::Stresses> stresses{};
};

//- Reconstruct with FFTW on a Cartesian grid. Other trajectories and parallel
//  imaging use BART.
Image reconstruct(
    const ImageData& data, const ScanLayout& layout,
    const VelocityEncoding& encoding, const ParallelImaging* parallel = nullptr,
    const StressEncoding* turbulence = nullptr);

//- Set an image's velocity from its phases
void findVelocity(Image& image, const VelocityEncoding& encoding);

} // namespace mri

#endif
