// SPDX-License-Identifier: GPL-3.0-or-later

#include "VoxelOrder.H"

namespace mri
{

//- The number in the image of a file's voxel
static std::size_t
inImage(const VoxelOrder& order, const ImageGrid& image, std::size_t voxel)
{
    std::array<Index, 3> place{};
    for (int n = 0; n < 3; ++n)
    {
        const Index size = image.size[order.axes[n]];
        const auto step = static_cast<Index>(voxel % size);
        place[order.axes[n]] = order.isReversed[n] ? size - 1 - step : step;
        voxel /= size;
    }
    return image.index(place[0], place[1], place[2]);
}

ImageGrid VoxelOrder::gridOf(const ImageGrid& image) const
{
    ImageGrid file;
    std::array<Vec3, 3> directions;
    for (int n = 0; n < 3; ++n)
    {
        file.size[n] = image.size[axes[n]];
        file.spacing[n] = image.spacing[axes[n]];
        directions[n] = (isReversed[n] ? -1 : 1) * image.direction(axes[n]);
    }
    file.axes = {directions[0], directions[1], directions[2]};
    file.startAt(image.centreOf(inImage(*this, image, 0)));
    return file;
}

VoxelOrder VoxelOrder::rightHandedFor(const ImageGrid& image) const
{
    const Tensor3 ofFile = gridOf(image).axes;
    VoxelOrder order = *this;
    order.isReversed[2] =
        isReversed[2] != (dot(cross(ofFile.x, ofFile.y), ofFile.z) < 0);
    return order;
}

std::vector<float> VoxelOrder::valuesOf(
    const ImageGrid& image, const std::vector<float>& values) const
{
    std::vector<float> ordered(values.size());
    for (std::size_t voxel = 0; voxel < image.nVoxels(); ++voxel)
    {
        const std::size_t source = inImage(*this, image, voxel);
        for (std::size_t start = 0; start < values.size();
             start += image.nVoxels())
        {
            ordered[start + voxel] = values[start + source];
        }
    }
    return ordered;
}

} // namespace mri
