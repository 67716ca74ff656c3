// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointMeans_H
#define mri_PointMeans_H

#include "FaceMesh.H"

namespace mri
{

//- Turns values at a result's points into their means over cells or faces, by
//  the shape functions of those
class PointMeans
{
    std::vector<std::size_t> start_{0};
    std::vector<Index> points_;
    std::vector<float> weights_;

    void add(vtkCell& cell, Index firstPoint);

public:
    static PointMeans overCells(const FaceMesh& mesh, const ResultStep& step);

    //- The lids of a layer get zero
    static PointMeans overFaces(const FaceMesh& mesh, const ResultStep& step);

    //- For the cells or faces from `first` on
    std::vector<Vec3>
    of(const std::vector<Vec3>& atPoints, Index first = 0) const;

    //- Of a cell or face, by their numbers in the result
    std::pair<const Index*, const Index*> pointsOf(Index item) const
    {
        return {
            points_.data() + start_[item], points_.data() + start_[item + 1]};
    }
};

} // namespace mri

#endif
