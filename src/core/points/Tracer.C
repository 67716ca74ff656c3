// SPDX-License-Identifier: GPL-3.0-or-later

#include "Tracer.H"

namespace mri
{

Tracer::Tracer(PointSetting& setting, Index size)
    : backend_(setting.domain.backend),
      boxes_(setting.boxes),
      size_(size),
      restVolumes_(backend_, setting.domain.meshMoves() ? size : 0),
      seeds(backend_, size),
      volumes(backend_, size),
      halves(backend_, size)
{
}

void Tracer::load(const Seeds& all, Index first)
{
    firstSeed = first;
    const auto partOf = [&](const auto& list, auto padding)
    {
        std::vector<decltype(padding)> part(
            list.begin() + std::min(first, all.size()),
            list.begin() + std::min(first + size_, all.size()));
        part.resize(size_, padding);
        return part;
    };

    // Both the position and the place
    const std::vector<Vec3> positions = partOf(all.positions, Vec3{});
    std::vector<double> numbers;
    numbers.reserve(seeds.numbers.size());
    for (double Vec3::*axis :
         {&Vec3::x, &Vec3::y, &Vec3::z, &Vec3::x, &Vec3::y, &Vec3::z})
    {
        for (const Vec3& position : positions)
        {
            numbers.push_back(position.*axis);
        }
    }
    seeds.numbers.upload(numbers);
    seeds.boxes.upload(partOf(all.cells, Index{~0}));
    halves.upload(partOf(all.halves, 0.0));
    numbers = partOf(all.volumes, 0.0);
    volumes.upload(numbers);
    restVolumes_.upload(numbers.data(), restVolumes_.size());
}

void Tracer::placeSeeds(const FlowBlend& held)
{
    backend_.run(
        PlaceSeeds{
            boxes_.displacement(held), boxes_.view().frames, seeds.view(),
            restVolumes_.data(), volumes.data()},
        size_);
}

void Tracer::trace(
    const FittedFlow& flow, const Walkers& from, double dt, const Walkers& to,
    const Segment& segment) const
{
    backend_.run(
        Trace{
            boxes_.view(), flow, from.view(), to.view(), dt,
            dt > 0 ? volumes.data() : nullptr, segment.view()},
        size_);
}

} // namespace mri
