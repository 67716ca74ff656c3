// SPDX-License-Identifier: GPL-3.0-or-later

#include "NearestFinder.H"

#include <numeric>

namespace mri
{

NearestFinder::NearestFinder(const std::vector<Vec3>& places, double distance)
    : edge_(1.25 * distance), entries_(places.size())
{
    std::size_t nSlots = 4;
    while (nSlots < places.size())
    {
        nSlots *= 2;
    }
    start_.resize(nSlots + 1);
    std::vector<Index> slots;
    slots.reserve(places.size());
    for (const Vec3& place : places)
    {
        slots.push_back(static_cast<Index>(slotOf(cubeOf(place))));
        ++start_[slots.back()];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (Index n = 0; n < sizeOf(places); ++n)
    {
        entries_[--start_[slots[n]]] = {places[n], n};
    }
}

NearestFinder::Cube NearestFinder::cubeOf(const Vec3& place) const
{
    const auto along = [this](double x)
    { return static_cast<std::int64_t>(std::floor(x / edge_)); };
    return {along(place.x), along(place.y), along(place.z)};
}

std::size_t NearestFinder::slotOf(const Cube& cube) const
{
    // Cubes along x are neighbours in memory too
    const std::int64_t hash = cube[0] + 7919 * cube[1] + 2971215073 * cube[2];
    return static_cast<std::size_t>(hash) & (start_.size() - 2);
}

std::vector<Index>
NearestFinder::find(const std::vector<Vec3>& others, int nThreads) const
{
    // Only a place within an edge is sure to be the nearest
    std::vector<Index> nearest(others.size(), -1);
#pragma omp parallel for num_threads(nThreads) schedule(dynamic, 1024)
    for (std::size_t n = 0; n < others.size(); ++n)
    {
        const Cube own = cubeOf(others[n]);
        double least = edge_ * edge_;
        for (int cube = 0; cube < 27; ++cube)
        {
            const std::size_t slot = slotOf(
                {own[0] + cube % 3 - 1, own[1] + cube / 3 % 3 - 1,
                 own[2] + cube / 9 - 1});
            for (Index entry = start_[slot]; entry < start_[slot + 1]; ++entry)
            {
                const Vec3 way = entries_[entry].place - others[n];
                const double squared = dot(way, way);
                nearest[n] =
                    squared < least ? entries_[entry].number : nearest[n];
                least = std::min(squared, least);
            }
        }
    }

    std::vector<Vec3> far;
    for (std::size_t n = 0; n < others.size(); ++n)
    {
        if (nearest[n] < 0)
        {
            far.push_back(others[n]);
        }
    }
    if (far.empty() || entries_.empty())
    {
        return nearest;
    }
    std::vector<Vec3> places(entries_.size());
    for (const Entry& entry : entries_)
    {
        places[entry.number] = entry.place;
    }
    const std::vector<Index> found =
        NearestFinder(places, 2 * edge_).find(far, nThreads);
    auto next = found.begin();
    for (Index& number : nearest)
    {
        number = number < 0 ? *next++ : number;
    }
    return nearest;
}

} // namespace mri
