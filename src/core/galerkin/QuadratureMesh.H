// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_QuadratureMesh_H
#define mri_QuadratureMesh_H

#include "Mesh.H"

namespace mri
{

//- The quadrature points of a mesh, each posing as a cell. They hold the spins
//  of scheme dG, so that all pointwise work is that of the other schemes.
//
//  Point n of cell c has the number n nCells + c. Point 0 is the cell's centre,
//  which has no weight and is where M is written.
class QuadratureMesh : public Mesh
{
    const Mesh& cells_;
    int degree_;
    std::vector<Vec3> positions_;
    std::vector<double> volumes_;

public:
    QuadratureMesh(const Mesh& cells, int degree);

    const Mesh& cells() const { return cells_; }

    int degree() const { return degree_; }

    Index pointsPerCell() const
    {
        return 1 + (degree_ + 1) * (degree_ + 1) * (degree_ + 1);
    }

    Index pointOf(Index cell, Index n) const
    {
        return n * cells_.nCells() + cell;
    }

    Index nCells() const override { return sizeOf(positions_); }

    Index nFaces() const override { return cells_.nFaces(); }

    Vec3 centre(Index point) const override { return positions_[point]; }

    double volume(Index point) const override { return volumes_[point]; }

    Tensor3 spread(Index /*point*/) const override { return {}; }

    Face face(Index face) const override { return cells_.face(face); }

    const std::vector<Coupling>& couplings() const override
    {
        return cells_.couplings();
    }
};

} // namespace mri

#endif
