// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointMeans.H"

#include "ProgressLog.H"

namespace mri
{

void PointMeans::add(vtkCell& cell, Index firstPoint)
{
    const std::vector<double> weights = meanWeightsOf(cell);
    for (Index n = 0; n < sizeOf(weights); ++n)
    {
        points_.push_back(firstPoint + static_cast<Index>(cell.GetPointId(n)));
        weights_.push_back(static_cast<float>(weights[n]));
    }
    start_.push_back(points_.size());
}

PointMeans PointMeans::overCells(const FaceMesh& mesh, const ResultStep& step)
{
    const Phase phase("Weighing the points of cells");
    PointMeans means;
    for (const Index cell : mesh.cells)
    {
        phase.reach(1.0 * sizeOf(means.start_) / sizeOf(mesh.cells));
        means.add(step.cell(cell), step.firstPointOf(cell));
    }
    return means;
}

PointMeans PointMeans::overFaces(const FaceMesh& mesh, const ResultStep& step)
{
    const Phase phase("Weighing the points of faces");
    PointMeans means;
    Index owner = -1;
    vtkCell* cell = nullptr;
    for (const FaceMesh::Face& face : mesh.faces)
    {
        phase.reach(1.0 * sizeOf(means.start_) / sizeOf(mesh.faces));
        if (face.side == FaceMesh::lid)
        {
            means.start_.push_back(means.points_.size());
            continue;
        }
        if (!cell || face.owner != owner)
        {
            owner = face.owner;
            cell = &step.cell(mesh.cells[owner]);
        }
        means.add(
            sideOf(*cell, face.side), step.firstPointOf(mesh.cells[owner]));
    }
    return means;
}

std::vector<Vec3>
PointMeans::of(const std::vector<Vec3>& atPoints, Index first) const
{
    std::vector<Vec3> means(start_.size() - 1 - first);
    for (std::size_t item = 0; item < means.size(); ++item)
    {
        for (std::size_t n = start_[first + item]; n < start_[first + item + 1];
             ++n)
        {
            means[item] += weights_[n] * atPoints[points_[n]];
        }
    }
    return means;
}

} // namespace mri
