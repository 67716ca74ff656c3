// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellsAtVoxels.H"

#include "CellBounds.H"
#include "eigenTypes.H"

#include <numeric>

namespace mri
{
namespace
{

using Polygon = std::vector<Vec3>;

//- A cell as the tetrahedra from its centre to each face's middle and edges.
//  Those of all cells leave no gaps, even where faces are warped.
class Tetrahedra
{
    Vec3 centre_;

    //- Each turns an offset from the centre into barycentric coordinates
    std::vector<Eigen::Matrix3d> inverses_;

public:
    Tetrahedra(const Vec3& centre, const std::vector<Polygon>& faces)
        : centre_(centre)
    {
        for (const Polygon& face : faces)
        {
            const Vec3 middle =
                (1.0 / sizeOf(face))
                * std::accumulate(face.begin(), face.end(), Vec3{});
            for (std::size_t n = 0; n < face.size(); ++n)
            {
                Eigen::Matrix3d edges;
                edges << toEigen(middle - centre), toEigen(face[n] - centre),
                    toEigen(face[(n + 1) % face.size()] - centre);
                if (std::abs(edges.determinant()) > 1e-12)
                {
                    inverses_.emplace_back(edges.inverse());
                }
            }
        }
    }

    bool hold(const Vec3& place) const
    {
        constexpr double tolerance = 1e-9;
        return std::any_of(
            inverses_.begin(), inverses_.end(),
            [offset = toEigen(place - centre_)](const Eigen::Matrix3d& inverse)
            {
                const Eigen::Vector3d shares = inverse * offset;
                return shares.minCoeff() > -tolerance
                       && shares.sum() < 1 + tolerance;
            });
    }
};

} // namespace

std::vector<Index> cellsAtVoxels(const Mesh& mesh, const ImageGrid& grid)
{
    std::vector<Index> cells(grid.nVoxels(), -1);
    const CellFaces cellFaces(mesh);
    for (Index cell = 0; cell < mesh.nCells(); ++cell)
    {
        // All lengths are in voxels from here on
        std::vector<Polygon> faces;
        Bounds bounds;
        for (const Index face : cellFaces[cell])
        {
            for (Vec3& corner : faces.emplace_back(mesh.corners(face)))
            {
                corner = grid.inVoxels(corner);
                bounds.include(corner);
            }
        }
        ImageGrid box;
        std::array<Index, 3> first{};
        for (int axis = 0; axis < 3; ++axis)
        {
            const auto within = [&](double index) {
                return static_cast<Index>(
                    std::clamp<double>(index, 0, grid.size[axis]));
            };
            first[axis] = within(std::ceil(along(bounds.low, axis) - 1e-9));
            box.size[axis] =
                within(std::floor(along(bounds.high, axis) + 1e-9) + 1)
                - first[axis];
        }
        if (box.nVoxels() == 0)
        {
            continue;
        }
        const Tetrahedra parts(grid.inVoxels(mesh.centre(cell)), faces);
        for (std::size_t n = 0; n < box.nVoxels(); ++n)
        {
            std::array<Index, 3> place = box.indicesOf(n);
            std::transform(
                place.begin(), place.end(), first.begin(), place.begin(),
                std::plus<>());
            Index& found = cells[grid.index(place[0], place[1], place[2])];
            if (found < 0
                && parts.hold({1.0 * place[0], 1.0 * place[1], 1.0 * place[2]}))
            {
                found = cell;
            }
        }
    }
    return cells;
}

} // namespace mri
