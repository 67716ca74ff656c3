// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Duct_H
#define mri_Duct_H

#include "Mesh.H"

#include <array>

namespace mri
{

//- A block of equal cubes about the origin
class Duct : public Mesh
{
    double edge_;
    std::vector<Vec3> centres_;
    std::vector<Face> faces_;
    std::vector<Coupling> none_;

public:
    //- The edge of a cube [m], and their number on each axis
    Duct(double edge, const std::array<Index, 3>& counts);

    Index nCells() const override { return sizeOf(centres_); }

    Index nFaces() const override { return sizeOf(faces_); }

    Vec3 centre(Index cell) const override { return centres_[cell]; }

    double volume(Index /*cell*/) const override
    {
        return edge_ * edge_ * edge_;
    }

    Tensor3 spread(Index /*cell*/) const override
    {
        return (edge_ * edge_ / 12) * Tensor3{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    }

    Face face(Index face) const override { return faces_[face]; }

    std::vector<Vec3> corners(Index face) const override;

    const std::vector<Coupling>& couplings() const override { return none_; }
};

} // namespace mri

#endif
