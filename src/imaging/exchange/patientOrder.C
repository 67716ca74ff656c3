// SPDX-License-Identifier: GPL-3.0-or-later

#include "patientOrder.H"

namespace mri
{

int nearestPatientAxis(const Vec3& direction)
{
    const Vec3 size = cmptMag(direction);
    return size.z >= std::max(size.x, size.y) ? 2 : size.y >= size.x ? 1 : 0;
}

VoxelOrder patientOrder(const ImageGrid& image)
{
    // For sagittal, coronal and transverse slices
    const int across = nearestPatientAxis(image.axes.z);
    const Vec3 right = across == 0 ? Vec3{0, 1, 0} : Vec3{1, 0, 0};
    const Vec3 down = across == 2 ? Vec3{0, 1, 0} : Vec3{0, 0, -1};
    const auto fit = [&](const Vec3& row, const Vec3& column)
    { return std::abs(dot(row, right)) + std::abs(dot(column, down)); };

    VoxelOrder order;
    if (fit(image.axes.y, image.axes.x) > fit(image.axes.x, image.axes.y))
    {
        order.axes = {1, 0, 2};
    }
    order.isReversed = {
        dot(image.direction(order.axes[0]), right) < 0,
        dot(image.direction(order.axes[1]), down) < 0, false};
    return order.rightHandedFor(image);
}

} // namespace mri
