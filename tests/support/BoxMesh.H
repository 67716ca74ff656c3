// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_BoxMesh_H
#define blochFoam_BoxMesh_H

#include "Mesh.H"

namespace support
{

//- Equal boxes about the origin, for running the core with no OpenFOAM
class BoxMesh : public mri::Mesh
{
    mri::Vec3 step_;
    std::vector<mri::Vec3> centres_;
    std::vector<Face> faces_;
    std::vector<Coupling> couplings_;

public:
    BoxMesh(const mri::Vec3& size, int nx, int ny, int nz, bool cyclicZ = false)
        : step_{size.x / nx, size.y / ny, size.z / nz}
    {
        const mri::Vec3 steps[] = {
            {step_.x, 0, 0}, {0, step_.y, 0}, {0, 0, step_.z}};
        const int counts[] = {nx, ny, nz};
        const int strides[] = {1, nx, nx * ny};
        for (int cell = 0; cell < nx * ny * nz; ++cell)
        {
            const int place[] = {cell % nx, cell / nx % ny, cell / (nx * ny)};
            const mri::Vec3 centre = (place[0] + 0.5) * steps[0]
                                     + (place[1] + 0.5) * steps[1]
                                     + (place[2] + 0.5) * steps[2] - 0.5 * size;
            centres_.push_back(centre);
            for (int side = 0; side < 6; ++side)
            {
                const int axis = side / 2;
                const bool upper = side % 2;
                const bool outer =
                    place[axis] == (upper ? counts[axis] - 1 : 0);
                if (outer && cyclicZ && axis == 2)
                {
                    couplings_.push_back(
                        {mri::sizeOf(faces_), 0,
                         (mri::sizeOf(couplings_) + nx * ny) % (2 * nx * ny),
                         true});
                }
                const mri::Vec3 out = upper ? steps[axis] : -steps[axis];
                if (upper || outer)
                {
                    faces_.push_back(
                        {cell, outer ? boundary : cell + strides[axis],
                         centre + 0.5 * out,
                         (step_.x * step_.y * step_.z / dot(out, out)) * out});
                }
            }
        }
    }

    mri::Index nCells() const override { return mri::sizeOf(centres_); }

    mri::Index nFaces() const override { return mri::sizeOf(faces_); }

    mri::Vec3 centre(mri::Index cell) const override { return centres_[cell]; }

    double volume(mri::Index /*cell*/) const override
    {
        return step_.x * step_.y * step_.z;
    }

    Face face(mri::Index face) const override { return faces_[face]; }

    std::vector<mri::Vec3> corners(mri::Index face) const override
    {
        const mri::Vec3& centre = faces_[face].centre;
        const mri::Vec3 n = (1 / mag(faces_[face].area)) * faces_[face].area;
        const auto halfEdge = [this](const mri::Vec3& along)
        { return 0.5 * dot(cmptMag(along), step_) * along; };
        const mri::Vec3 a = halfEdge({n.z, n.x, n.y});
        const mri::Vec3 b = halfEdge(cross(n, {n.z, n.x, n.y}));
        return {centre + a + b, centre - a + b, centre - a - b, centre + a - b};
    }

    const std::vector<Coupling>& couplings() const override
    {
        return couplings_;
    }

    mri::Tensor3 spread(mri::Index /*cell*/) const override
    {
        return {
            {step_.x * step_.x / 12, 0, 0},
            {0, step_.y * step_.y / 12, 0},
            {0, 0, step_.z * step_.z / 12}};
    }
};

} // namespace support

#endif
