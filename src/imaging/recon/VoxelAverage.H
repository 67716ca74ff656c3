// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VoxelAverage_H
#define mri_VoxelAverage_H

#include "Flow.H"
#include "ImageGrid.H"

#include <map>

namespace mri
{

//- The flow as a perfect scanner would show it: the mean velocity of the fluid
//  in each voxel, which is taken as a box
class VoxelAverage
{
    //- The part of a cell that lies in a voxel
    struct Overlap
    {
        Index cell;
        std::size_t voxel;
        double volume;
    };

    const Flow& flow_;
    std::vector<Overlap> overlaps_;
    std::vector<double> volumes_;
    std::map<Index, std::vector<Vec3>> fields_;

    const std::vector<Vec3>& averageOf(Index field);

public:
    //- The share of each voxel that the mesh fills
    std::vector<double> fraction;

    //- A projection takes in all of the mesh along the third axis
    VoxelAverage(
        const Mesh& mesh, const Flow& flow, const ImageGrid& grid,
        bool projection);

    //- The mean over some times; zero outside the mesh
    std::vector<Vec3> velocity(const std::vector<double>& times);
};

} // namespace mri

#endif
