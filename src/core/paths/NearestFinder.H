// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_NearestFinder_H
#define mri_NearestFinder_H

#include "Buffer.H"

namespace mri
{

//- Finds the nearest of some places that lie about evenly; see CubesView. All
//  arrays are in the back end's memory.
class NearestFinder
{
    Backend& backend_;
    CubesView cubes_;

    //- As they were sorted, with those that are absent
    VectorsView places_;
    Index count_ = 0;

    std::vector<Index> startOnHost_{0};
    Buffer<Index> start_;
    Buffer<Index> ordinals_;
    Buffer<CubeEntry> entries_;

    void search(FindNearest step, Index count) const;

public:
    //- The places will lie near `origin`, and about `distance` apart [m]. Room
    //  is taken now for so many.
    NearestFinder(
        Backend& backend, const Vec3& origin, double distance, Index count);

    //- The places must stay as they are for as long as they are searched
    void sort(const VectorsView& places, Index count);

    //- Whether every place is absent
    bool empty() const { return startOnHost_.back() == 0; }

    //- Set the number of the nearest place for each of some others, or -1 if it
    //  is empty
    void find(const VectorsView& others, Index count, Index* nearest) const
    {
        search({{}, others, nearest}, count);
    }

    //- The same from and to the host
    std::vector<Index> find(const std::vector<Vec3>& others) const;
};

} // namespace mri

#endif
