// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_NearestFinder_H
#define mri_NearestFinder_H

#include "Vec3.H"

#include <array>
#include <memory>
#include <vector>

namespace mri
{

//- Finds the nearest of some places that lie about evenly. They are sorted into
//  cubes, which share a table by their hash, so that a winding vessel needs no
//  more room than a straight one.
class NearestFinder
{
    struct Entry
    {
        Vec3 place;
        Index number;
    };

    //- Of the cubes [m]
    double edge_;

    //- A slot's entries, in compressed rows. The slots are a power of two.
    std::vector<Index> start_;
    std::vector<Entry> entries_;

    using Cube = std::array<std::int64_t, 3>;
    Cube cubeOf(const Vec3& place) const;
    std::size_t slotOf(const Cube& cube) const;

public:
    //- The places lie about `distance` apart [m]
    NearestFinder(const std::vector<Vec3>& places, double distance);

    //- The number of the nearest to each of some others, or -1 if there are no
    //  places
    std::vector<Index>
    find(const std::vector<Vec3>& others, int nThreads) const;
};

} // namespace mri

#endif
