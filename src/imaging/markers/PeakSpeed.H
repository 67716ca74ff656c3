// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PeakSpeed_H
#define mri_PeakSpeed_H

#include "VesselVoxels.H"

namespace mri
{

//- The peak speed in some voxels and frames. The fastest voxel would be the one
//  with the luckiest noise. So a voxel is chosen by its neighbours, whose noise
//  is not its own, and all that noise cannot tell from the best are averaged.
class PeakSpeed
{
    struct Candidate
    {
        //- The speed of its neighbours' mean, and its own velocity along that
        //  [m/s]
        double around;
        double own;

        double magnitude;
        int nNeighbours;
    };

    std::vector<Candidate> candidates_;

public:
    //- The voxels are the keys of a map
    void
    add(const VesselVoxels& vessel, const Image& image, const Weights& voxels);

    //- NaN if no voxel has neighbours in the vessel. For the noise, see
    //  MarkerSites; with none this is the fastest of the brighter voxels [m/s].
    double estimate(double mostNoise) const;
};

} // namespace mri

#endif
