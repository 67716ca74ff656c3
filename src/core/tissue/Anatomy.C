// SPDX-License-Identifier: GPL-3.0-or-later

#include "Anatomy.H"

#include "Interval.H"

#include <algorithm>

namespace mri
{

Vec3 VoxelMap::inVoxels(const Vec3& place) const
{
    const Vec3 along = steps * (place - first);
    return {
        along.x / dot(steps.x, steps.x), along.y / dot(steps.y, steps.y),
        along.z / dot(steps.z, steps.z)};
}

std::size_t VoxelMap::indexNearest(const Vec3& indices) const
{
    const auto on = [this](int axis, double index)
    {
        return static_cast<std::size_t>(
            std::clamp(index + 0.5, 0.0, size[axis] - 0.5));
    };
    return on(0, indices.x)
           + size[0] * (on(1, indices.y) + size[1] * on(2, indices.z));
}

const float* VoxelMap::find(const Vec3& place) const
{
    const Vec3 at = inVoxels(place);
    const auto within = [this](int axis, double index)
    { return index >= -0.5 && index < size[axis] - 0.5; };
    return within(0, at.x) && within(1, at.y) && within(2, at.z)
               ? &values[indexNearest(at)]
               : nullptr;
}

float VoxelMap::nearest(const Vec3& place) const
{
    return values[indexNearest(inVoxels(place))];
}

double VoxelMap::interpolated(const Vec3& place) const
{
    const Vec3 at = inVoxels(place);
    const Vec3 below{std::floor(at.x), std::floor(at.y), std::floor(at.z)};
    double sum = 0;
    for (const Vec3& corner : cornersOfUnitCube)
    {
        const Vec3 away = cmptMag(at - below - corner);
        sum += (1 - away.x) * (1 - away.y) * (1 - away.z)
               * values[indexNearest(below + corner)];
    }
    return sum;
}

Vec3 VoxelMap::centreOf(std::size_t voxel) const
{
    const std::size_t row = voxel / size[0];
    const std::size_t layer = row / size[1];
    return first + static_cast<double>(voxel % size[0]) * steps.x
           + static_cast<double>(row % size[1]) * steps.y
           + static_cast<double>(layer) * steps.z;
}

std::vector<Vec3> VoxelMap::cornersOfContents() const
{
    std::array<Interval, 3> ranges;
    const float* value = values.data();
    for (Index k = 0; k < size[2]; ++k)
    {
        for (Index j = 0; j < size[1]; ++j)
        {
            for (Index i = 0; i < size[0]; ++i)
            {
                if (*value++ > 0)
                {
                    ranges[0].include(i);
                    ranges[1].include(j);
                    ranges[2].include(k);
                }
            }
        }
    }
    if (ranges[0].length() < 0)
    {
        return {};
    }
    const auto end = [&](int axis, double side)
    { return ranges[axis].low - 0.5 + side * (ranges[axis].length() + 1); };
    std::vector<Vec3> corners;
    corners.reserve(cornersOfUnitCube.size());
    for (const Vec3& side : cornersOfUnitCube)
    {
        corners.push_back(
            first + end(0, side.x) * steps.x + end(1, side.y) * steps.y
            + end(2, side.z) * steps.z);
    }
    return corners;
}

void Anatomy::findParts(const Vec3& place, std::vector<Part>& parts) const
{
    parts.clear();
    if (const float* const label = labels ? labels->find(place) : nullptr;
        label && *label > 0)
    {
        const auto type = static_cast<Index>(*label) - 1;
        parts.push_back({type, nullptr, types[type].M0});
    }
    for (Index n = 0; !labels && n < sizeOf(types); ++n)
    {
        if (const float* const density = types[n].density->find(place);
            density && *density > 0)
        {
            parts.push_back(
                {n, types[n].maps.empty() ? nullptr : density,
                 types[n].M0 * *density});
        }
    }
}

TissueValues Anatomy::valuesAt(Index type, const Vec3& place) const
{
    TissueValues values = types[type].values;
    for (const auto& [member, map] : types[type].maps)
    {
        values.*member = map.nearest(place);
    }
    values.offResonance += offResonance ? offResonance->interpolated(place) : 0;
    values.transmit *=
        transmit ? transmit->interpolated(place) : uniformTransmit;
    return values;
}

std::vector<Vec3> Anatomy::corners() const
{
    if (labels)
    {
        return labels->cornersOfContents();
    }
    std::vector<Vec3> all;
    for (const TissueType& type : types)
    {
        const std::vector<Vec3> more = type.density->cornersOfContents();
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

double Anatomy::largestOffResonance() const
{
    const auto largestIn = [](const VoxelMap& map) -> double
    {
        const auto [least, most] =
            std::minmax_element(map.values.begin(), map.values.end());
        return std::max(-*least, *most);
    };
    double largest = 0;
    for (const TissueType& type : types)
    {
        largest = std::max(largest, std::abs(type.values.offResonance));
        for (const auto& [member, map] : type.maps)
        {
            largest = std::max(
                largest,
                member == &TissueValues::offResonance ? largestIn(map) : 0);
        }
    }
    return largest + (offResonance ? largestIn(*offResonance) : 0);
}

} // namespace mri
