// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SlicePlacement_H
#define mri_SlicePlacement_H

#include "ImageGrid.H"
#include "Mesh.H"
#include "mriConstants.H"

#include <array>
#include <optional>

namespace mri
{

//- What a user has said of the slice, in metres on the case's axes
struct SliceWishes
{
    std::optional<Vec3> centre;
    std::optional<Vec3> normal;
    std::optional<double> thickness;

    //- The voxel's side in the slice, and the number of voxels on the read and
    //  the phase axis
    std::optional<double> voxel{};
    std::optional<std::array<Index, 2>> matrix{};

    //- Whether a slab is to hold the whole vessel, in cubic voxels
    bool slab = false;

    //- Whether the mesh is 2D or a wedge, and the normal that of its own plane
    bool flat = false;

    //- The furthest that the vessel moves from where the mesh has it
    double wallTravel = 0;

    //- The voxels of another scan, which leave nothing else to choose
    std::optional<ImageGrid> grid{};

    //- Whether the slab is for an angiogram. It then lies across the flow, and
    //  has finer voxels.
    bool isAngiogram = false;

    //- Unless `voxel` or `matrix` is given, a slice's voxels are no larger
    double largestVoxel = unlimited;
};

//- A slice across the vessel, and an image that covers it
struct SlicePlacement
{
    //- With fewer voxels across a lumen, its flow is measured badly
    static constexpr double fewestAcross = 8;

    Placement geometry;

    //- [m]
    double thickness = 0;
    double fieldOfView[2] = {0, 0};
    std::array<Index, 2> matrix{};

    //- More than one in a slab
    Index partitions = 1;

    //- The width of the narrowest lumen in a slice or of the vessel in a slab,
    //  and the least field of view that holds all fluid near it [m]
    double narrowest = 0;
    std::array<double, 2> vesselSpan{};

    //- The cells that reach into the slice
    std::vector<Index> cells;

    //- Largest speed in the slice, as a share of the largest anywhere
    double speedShare = 0;

    //- Volume mean there of the speed across the slice [m/s]
    double meanSpeed = 0;

    //- Whether more of the flow there runs within the slice than through it
    bool liesAlongFlow = false;

    //- See SliceWishes
    bool flat = false;

    //- The mesh is on the case's axes, and so is the velocity
    SlicePlacement(
        const SliceWishes& wishes, const Mesh& mesh,
        const std::vector<Vec3>& velocity);

    //- The longer side of a voxel in the slice [m]
    double voxel() const
    {
        return std::max(fieldOfView[0] / matrix[0], fieldOfView[1] / matrix[1]);
    }

private:
    void placeSlice(
        const SliceWishes& wishes, const Mesh& mesh,
        const std::vector<Vec3>& velocity);
    void placeSlab(const SliceWishes& wishes, const Mesh& mesh);
    void copyGrid(
        const ImageGrid& grid, const Mesh& mesh,
        const std::vector<Vec3>& velocity);

    //- With voxels of this size, unless the wishes say otherwise [m]
    void chooseGrid(const SliceWishes& wishes, double usualVoxel);

    void measureFlow(const Mesh& mesh, const std::vector<Vec3>& velocity);
};

} // namespace mri

#endif
