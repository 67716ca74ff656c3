// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FineTruth_H
#define mri_FineTruth_H

#include "SeriesTruth.H"

namespace mri
{

//- The CFD's velocity at the centres of small voxels, at each frame's time
struct FineTruth
{
    //- Where the small voxels lie
    enum class Alignment : std::uint8_t
    {
        //- They fill the image's voxels
        nested,

        //- The first is centred on the image's first
        firstCentre
    };

    //- On the scan's axes. A slice stays one voxel thick.
    ImageGrid grid;

    //- Frame after frame: on the image's three axes [m/s], and 1 in the fluid
    std::array<std::vector<float>, 3> velocity;
    std::vector<float> mask;

    FineTruth(
        const ImageSeries& series, const SeriesTruth& truth, int refinement,
        Alignment alignment);
};

} // namespace mri

#endif
