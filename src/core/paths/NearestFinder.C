// SPDX-License-Identifier: GPL-3.0-or-later

#include "NearestFinder.H"

#include <numeric>

namespace mri
{

//- A cube then holds about two places
constexpr double edgeByDistance = 1.25;

NearestFinder::NearestFinder(
    Backend& backend, const Vec3& origin, double distance, Index count)
    : backend_(backend),
      cubes_{origin, 1 / (edgeByDistance * distance)},
      ordinals_(backend, count),
      entries_(backend, count)
{
}

void NearestFinder::sort(const VectorsView& places, Index count)
{
    places_ = places;
    count_ = count;
    cubes_.nSlots = 4;
    while (cubes_.nSlots < count)
    {
        cubes_.nSlots *= 2;
    }
    startOnHost_.assign(cubes_.nSlots + 1, 0);
    start_.makeRoom(backend_, startOnHost_.size());
    ordinals_.makeRoom(backend_, count);
    entries_.makeRoom(backend_, count);
    cubes_.start = start_.data();
    cubes_.entries = entries_.data();

    const CountInCubes counting{cubes_, places, ordinals_.data()};
    start_.upload(startOnHost_);
    backend_.run(counting, count);
    start_.download(startOnHost_.data() + 1, cubes_.nSlots);
    std::partial_sum(
        startOnHost_.begin(), startOnHost_.end(), startOnHost_.begin());
    start_.upload(startOnHost_);
    backend_.run(FillCubes{counting}, count);
}

void NearestFinder::search(FindNearest step, Index count) const
{
    step.cubes = cubes_;
    double nUnfound = 0;
    backend_.sum(step, count, &nUnfound, 1);
    if (nUnfound > 0 && !empty())
    {
        NearestFinder coarser(
            backend_, cubes_.origin, FindNearest::reach / cubes_.perMetre,
            count_);
        coarser.sort(places_, count_);
        step.isRetry = true;
        coarser.search(step, count);
    }
}

std::vector<Index> NearestFinder::find(const std::vector<Vec3>& others) const
{
    const VectorBuffer places(backend_, others);
    const Buffer<Index> nearest(backend_, others.size());
    find(places.view(), sizeOf(others), nearest.data());
    return nearest.values();
}

} // namespace mri
