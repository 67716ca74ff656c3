// SPDX-License-Identifier: GPL-3.0-or-later

#include "Particles.H"

#include "sortByKeys.H"

namespace mri
{

ParticleArrays::ParticleArrays(
    const Domain& domain, const std::vector<Vec3>& places, Index size)
    : backend_(domain.backend),
      size_(size),
      phases_(backend_, std::vector<double>(size)),
      order_(backend_, size),
      path(backend_, size)
{
    const std::size_t stride = size;
    std::vector<double> vectors(stride * (domain.meshMoves() ? 6 : 3));
    std::vector<GridMark> marks(size);
    for (std::size_t i = 0; i < places.size(); ++i)
    {
        vectors[i] = places[i].x;
        vectors[stride + i] = places[i].y;
        vectors[2 * stride + i] = places[i].z;
        marks[i] = GridMark::of(Site::fluid, 0);
    }
    std::vector<Index> numbers(size);
    for (Index i = 0; i < size; ++i)
    {
        numbers[i] = domain.ranks.rank() + i * domain.ranks.size();
    }
    for (Own* own : {&own_, &spare_})
    {
        *own = {{backend_, vectors}, {backend_, marks}, {backend_, numbers}};
    }
}

ParticlesView ParticleArrays::viewOf(const Own& own) const
{
    const std::size_t afterPlaces = std::size_t{3} * size_;
    return {
        {own.vectors.data(), size_},
        own.marks.data(),
        path.view(),
        phases_.data(),
        {own.vectors.size() > afterPlaces ? own.vectors.data() + afterPlaces
                                          : nullptr,
         size_},
        own.numbers.data()};
}

void ParticleArrays::sort(const GridView& grid, ReorderParticles step)
{
    const std::vector<Vec3> places =
        downloadVectors(backend_, view().place, size_);
    const std::vector<GridMark> marks = own_.marks.values();
    const auto blockAlong = [&](double place, int axis)
    {
        return static_cast<Index>(std::clamp(
            place / GridView::blockCells, 0.0, grid.nBlocks[axis] - 1.0));
    };

    // Those that are away come last, which keeps the padding where it is
    const auto& [nx, ny, nz] = grid.nBlocks;
    std::vector<Index> blocks(size_);
    for (Index i = 0; i < size_; ++i)
    {
        const auto& [x, y, z] = places[i];
        blocks[i] = marks[i].site() == Site::away
                        ? nx * ny * nz
                        : blockAlong(x, 0)
                              + nx * (blockAlong(y, 1) + ny * blockAlong(z, 2));
    }
    order_.upload(sortByKeys(blocks, nx * ny * nz + 1).order);

    step.order = order_.data();
    step.from = viewOf(own_);
    step.to = viewOf(spare_);
    backend_.run(step, size_);
    std::swap(own_, spare_);
}

void ParticleArrays::transfer(Record& record, Index nBoxes)
{
    record.transferBuffer(own_.vectors, own_.vectors.size());
    record.transferBuffer(path.numbers, path.numbers.size());
    std::vector<GridMark> ends = own_.marks.values();
    std::vector<Index> boxes = path.boxes.values();
    std::vector<Index> numbers = own_.numbers.values();
    for (Index i = 0; i < size_; ++i)
    {
        record.transfer(
            ends[i].code, 0, GridMark::of(Site::away, nBoxes - 1).code);
        record.transfer(boxes[i], 0, nBoxes - 1);
        record.transfer(numbers[i]);
    }
    own_.marks.upload(ends);
    path.boxes.upload(boxes);
    own_.numbers.upload(numbers);
}

} // namespace mri
