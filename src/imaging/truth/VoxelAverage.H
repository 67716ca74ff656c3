// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VoxelAverage_H
#define mri_VoxelAverage_H

#include "Flow.H"
#include "ImageGrid.H"

#include <map>

namespace mri
{

//- What each field adds to the mean of a flow over some times, whose weights
//  add up to 1 or are all alike
std::map<Index, double> fieldShares(
    const Flow& flow, const std::vector<double>& times,
    const std::vector<double>& weights = {});

//- The flow as a perfect scanner would show it: the mean velocity of the fluid
//  in each voxel, which is taken as a box
class VoxelAverage
{
public:
    //- The part of a cell that lies in a voxel
    struct Overlap
    {
        Index cell;
        std::size_t voxel;
        double volume;
    };

private:
    const Flow& flow_;
    std::vector<Overlap> overlaps_;
    std::vector<double> volumes_;
    std::map<Index, std::vector<Vec3>> fields_;

    const std::vector<Vec3>& averageOf(Index field);

public:
    //- The share of each voxel that the mesh fills
    std::vector<double> fraction;

    //- The same, but a 2D or wedge mesh counts as filling the slice
    std::vector<double> coverage;

    //- A projection takes in all of the mesh along the third axis
    VoxelAverage(
        const Mesh& mesh, const Flow& flow, const ImageGrid& grid,
        bool projection);

    const std::vector<Overlap>& overlaps() const { return overlaps_; }

    //- Whether a voxel belongs to the vessel
    bool inVessel(std::size_t voxel) const { return coverage[voxel] >= 0.5; }

    //- The mean over some times, as for fieldShares; zero outside the mesh
    std::vector<Vec3> velocity(
        const std::vector<double>& times,
        const std::vector<double>& weights = {});

    //- The same for the stress of the eddies; zero in a flow that has none
    std::vector<Tensor3> stress(
        const std::vector<double>& times,
        const std::vector<double>& weights) const;
};

} // namespace mri

#endif
