// SPDX-License-Identifier: GPL-3.0-or-later

#include "VesselVoxels.H"

namespace mri
{

std::optional<std::size_t>
VesselVoxels::beside(std::size_t voxel, int axis, Index steps) const
{
    std::array<Index, 3> place = grid_.indicesOf(voxel);
    place[axis] += steps;
    const std::optional<std::size_t> other = grid_.voxelAt(place);
    return other && hold(*other) ? other : std::nullopt;
}

Vec3 VesselVoxels::derivative(
    const Image& image, std::size_t voxel, int axis) const
{
    const std::vector<Vec3>& u = image.velocity;
    const auto ahead = beside(voxel, axis, 1);
    const auto behind = beside(voxel, axis, -1);
    if (ahead && behind)
    {
        return (0.5 / grid_.spacing[axis]) * (u[*ahead] - u[*behind]);
    }
    if (!ahead && !behind)
    {
        return {};
    }
    const Index way = ahead ? 1 : -1;
    const Vec3 change = u[ahead ? *ahead : *behind] - u[voxel];
    const auto further = beside(voxel, axis, 2 * way);
    return (way / grid_.spacing[axis])
           * (further ? 2 * change - 0.5 * (u[*further] - u[voxel]) : change);
}

std::vector<Motion> VesselVoxels::motions(const Image& image) const
{
    std::vector<Motion> all(grid_.nVoxels());
    for (std::size_t voxel = 0; voxel < all.size(); ++voxel)
    {
        all[voxel].velocity = image.velocity[voxel];
        if (hold(voxel))
        {
            // The image's axes may be tilted against the scan's
            Tensor3& gradient = all[voxel].gradient;
            for (int axis = 0; axis < 3; ++axis)
            {
                const Vec3 slope = derivative(image, voxel, axis);
                const Vec3 way = grid_.direction(axis);
                gradient =
                    gradient
                    + Tensor3{way.x * slope, way.y * slope, way.z * slope};
            }
        }
    }
    return all;
}

Weights VesselVoxels::volumes(const std::vector<float>& shares) const
{
    std::vector<double> fluid(grid_.nVoxels());
    for (const VoxelAverage::Overlap& overlap : average_.overlaps())
    {
        fluid[overlap.voxel] +=
            (shares.empty() ? 1 : shares[overlap.cell]) * overlap.volume;
    }
    Weights volumes;
    for (std::size_t voxel = 0; voxel < fluid.size(); ++voxel)
    {
        if (fluid[voxel] == 0)
        {
            continue;
        }

        // The neighbour with least fluid is the nearest to the wall
        std::optional<std::size_t> taker = beside(voxel, 0, 0);
        for (int n = 0; !hold(voxel) && n < 6; ++n)
        {
            const auto other = beside(voxel, n / 2, n % 2 ? 1 : -1);
            taker = other
                            && (!taker
                                || average_.coverage[*other]
                                       < average_.coverage[*taker])
                        ? other
                        : taker;
        }
        if (taker)
        {
            volumes[*taker] += fluid[voxel];
        }
    }
    return volumes;
}

std::optional<Vec3>
VesselVoxels::velocityAt(const Image& image, const Vec3& place) const
{
    const Vec3 indices = grid_.inVoxels(place);
    const std::array<Index, 3> first =
        nearestIndices(indices - Vec3{0.5, 0.5, 0.5});
    Vec3 sum;
    double fluid = 0;
    double shown = 0;
    for (unsigned corner = 0; corner < 8; ++corner)
    {
        std::array<Index, 3> at = first;
        double weight = 1;
        for (int axis = 0; axis < 3; ++axis)
        {
            at[axis] += static_cast<Index>(corner >> axis & 1U);
            weight *= 1 - std::abs(along(indices, axis) - at[axis]);
        }
        if (const auto voxel = grid_.voxelAt(at))
        {
            const double ofFluid =
                weight * std::min(average_.coverage[*voxel], 1.0);
            sum += ofFluid * image.velocity[*voxel];
            fluid += ofFluid;
            shown += weight;
        }
    }
    return fluid > shown / 2 ? std::optional((1 / fluid) * sum) : std::nullopt;
}

std::optional<Vec3> VesselVoxels::shearRate(
    const Image& image, const WallPoint& point, const Vec3& wallVelocity) const
{
    // In a slice the steps stay within it, and so cover less of the normal
    Vec3 direction = grid_.axes * point.inward;
    direction.z = grid_.size[2] > 1 ? direction.z : 0;
    direction = (1 / mag(direction)) * direction;
    const Vec3 step =
        mag(
            {direction.x * grid_.spacing[0], direction.y * grid_.spacing[1],
             direction.z * grid_.spacing[2]})
        * transposeTimes(grid_.axes, direction);
    const std::optional<Vec3> near = velocityAt(image, point.place + step);
    const std::optional<Vec3> far = velocityAt(image, point.place + 2 * step);
    if (!near || !far)
    {
        return {};
    }
    return (1 / dot(step, point.inward))
           * point.tangentialPart(
               2 * (*near - wallVelocity) - 0.5 * (*far - wallVelocity));
}

std::pair<Vec3, int>
VesselVoxels::meanAround(const Image& image, std::size_t voxel) const
{
    Vec3 sum;
    int count = 0;

    // A step leads into the next layer of voxels
    const Vec3 centre = grid_.centreOf(voxel);
    const Vec3& velocity = image.velocity[voxel];
    const double layersPerSecond =
        maxMag(grid_.inVoxels(centre + velocity) - grid_.inVoxels(centre));
    for (const double steps : {-2, -1, 1, 2})
    {
        const Vec3 place =
            centre + (steps / (layersPerSecond + 1e-30)) * velocity;
        const std::optional<Vec3> there =
            grid_.voxelAt(nearestIndices(grid_.inVoxels(place)))
                ? velocityAt(image, place)
                : std::nullopt;
        sum += there.value_or(Vec3{});
        count += there ? 1 : 0;
    }
    if (count >= 2)
    {
        return {(1.0 / count) * sum, count};
    }

    sum = {};
    count = 0;
    for (int n = 0; n < 6; ++n)
    {
        if (const auto other = beside(voxel, n / 2, n % 2 ? 1 : -1))
        {
            sum += image.velocity[*other];
            ++count;
        }
    }
    return {(1.0 / std::max(count, 1)) * sum, count};
}

} // namespace mri
