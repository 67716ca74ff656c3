// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Walkers_H
#define mri_Walkers_H

#include "Buffer.H"

namespace mri
{

//- Some numbers and a box for each point, in the back end's memory
class PointArrays
{
    Index size_ = 0;

protected:
    PointArrays(Backend& backend, Index size, int nNumbers)
        : size_(size),
          numbers(
              backend,
              std::vector<double>(static_cast<std::size_t>(size) * nNumbers)),
          boxes(backend, std::vector<Index>(size))
    {
    }

    double* array(int n) const
    {
        return numbers.data() + std::ptrdiff_t{n} * size_;
    }

    VectorsView vectors(int first) const { return {array(first), size_}; }

public:
    //- One number of all points after the other
    Buffer<double> numbers;
    Buffer<Index> boxes;
};

//- See WalkersView
struct Walkers : PointArrays
{
    static constexpr int nNumbers = 7;

    Walkers(Backend& backend, Index size) : PointArrays(backend, size, nNumbers)
    {
    }

    WalkersView view() const
    {
        return {vectors(0), vectors(3), boxes.data(), array(6)};
    }
};

//- See SegmentView
struct Segment : PointArrays
{
    static constexpr int nNumbers = 8;

    Segment(Backend& backend, Index size) : PointArrays(backend, size, nNumbers)
    {
    }

    SegmentView view() const
    {
        return {vectors(0), vectors(3), boxes.data(), array(6), array(7)};
    }
};

} // namespace mri

#endif
