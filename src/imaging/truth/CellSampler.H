// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_CellSampler_H
#define mri_CellSampler_H

#include "ImageGrid.H"
#include "Mesh.H"

#include <functional>
#include <optional>

namespace mri
{

//- Stands in for each cell by points that fill its equivalent box evenly, and
//  finds their voxels
class CellSampler
{
    const Mesh& mesh_;
    const ImageGrid grid_;
    const bool projection_;

    //- A cell's equivalent box, in voxels from the grid's corner
    struct Box
    {
        Vec3 centre;
        std::array<Vec3, 3> edges;
        std::array<Vec3, 3> edgesInMetres;

        //- From its centre, on each axis
        Vec3 reach;
    };

    Box boxOf(Index cell) const;
    Vec3 inVoxels(const Vec3& offset) const;

    //- Whether a place is so near the grid
    bool within(const Vec3& place, const Vec3& margin) const;

public:
    struct Point
    {
        //- [m], and [m^3]
        Vec3 position;
        double volume = 0;

        //- None outside the grid
        std::optional<std::size_t> voxel;
    };

    const CellFaces cellFaces;

    //- A projection takes in all of the mesh along the third axis
    CellSampler(const Mesh& mesh, const ImageGrid& grid, bool projection)
        : mesh_(mesh), grid_(grid), projection_(projection), cellFaces(mesh)
    {
    }

    bool reachesGrid(Index cell) const;
    bool liesInGrid(Index cell) const;

    void forEachPoint(
        Index cell, const std::function<void(const Point&)>& visit) const;
};

} // namespace mri

#endif
