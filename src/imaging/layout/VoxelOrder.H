// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_VoxelOrder_H
#define mri_VoxelOrder_H

#include "ImageGrid.H"

#include <vector>

namespace mri
{

//- The order in which a file holds the voxels of an image
struct VoxelOrder
{
    //- For each axis of the file: that of the image, and whether it runs the
    //  other way
    std::array<int, 3> axes{0, 1, 2};
    std::array<bool, 3> isReversed{};

    //- The same voxels on the file's axes, which may be left-handed
    ImageGrid gridOf(const ImageGrid& image) const;

    //- With its third axis in the direction that makes them right-handed
    VoxelOrder rightHandedFor(const ImageGrid& image) const;

    //- `values` may hold several volumes
    std::vector<float>
    valuesOf(const ImageGrid& image, const std::vector<float>& values) const;
};

} // namespace mri

#endif
