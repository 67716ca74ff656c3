// SPDX-License-Identifier: GPL-3.0-or-later

#include "Particles.H"

namespace mri
{

//- Of the arrays in `numbers_`
constexpr std::size_t firstOfPhases = 3;
constexpr std::size_t firstOfDisplacements = 4;

ParticleArrays::ParticleArrays(
    const Domain& domain, const std::vector<Vec3>& places, Index size)
    : size_(size), path(domain.backend, size)
{
    const std::size_t stride = size;
    std::vector<double> numbers(
        stride * (firstOfDisplacements + (domain.meshMoves() ? 3 : 0)));
    std::vector<GridMark> marks(size);
    for (std::size_t i = 0; i < places.size(); ++i)
    {
        numbers[i] = places[i].x;
        numbers[stride + i] = places[i].y;
        numbers[2 * stride + i] = places[i].z;
        marks[i] = GridMark::of(Site::fluid, 0);
    }
    numbers_ = Buffer<double>(domain.backend, numbers);
    marks_ = Buffer<GridMark>(domain.backend, marks);
}

ParticlesView ParticleArrays::view() const
{
    return {
        {numbers_.data(), size_},
        marks_.data(),
        path.view(),
        numbers_.data() + firstOfPhases * size_,
        {numbers_.data() + firstOfDisplacements * size_, size_}};
}

void ParticleArrays::transfer(Record& record, Index nBoxes)
{
    record.transferBuffer(numbers_, numbers_.size());
    record.transferBuffer(path.numbers, path.numbers.size());
    std::vector<GridMark> ends = marks_.values();
    std::vector<Index> boxes = path.boxes.values();
    for (Index i = 0; i < size_; ++i)
    {
        record.transfer(
            ends[i].code, 0, GridMark::of(Site::away, nBoxes - 1).code);
        record.transfer(boxes[i], 0, nBoxes - 1);
    }
    marks_.upload(ends);
    path.boxes.upload(boxes);
}

} // namespace mri
