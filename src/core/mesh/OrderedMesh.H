// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_OrderedMesh_H
#define mri_OrderedMesh_H

#include "Mesh.H"

namespace mri
{

//- A mesh with its cells renumbered, so that cells that are close in space are
//  close in memory. Meshers leave them in any order.
class OrderedMesh : public Mesh
{
    const Mesh& mesh_;

    //- The original number of each cell, and the reverse
    std::vector<Index> original_;
    std::vector<Index> renumbered_;

public:
    explicit OrderedMesh(const Mesh& mesh);

    const Mesh& originalMesh() const { return mesh_; }

    const std::vector<Index>& renumbered() const { return renumbered_; }

    const std::vector<Index>& original() const { return original_; }

    //- From the original order to this one; an empty list stays empty
    template<class Type>
    std::vector<Type> reordered(const std::vector<Type>& values) const
    {
        std::vector<Type> result(values.size());
        for (std::size_t cell = 0; cell < values.size(); ++cell)
        {
            result[cell] = values[original_[cell]];
        }
        return result;
    }

    Index nCells() const override { return mesh_.nCells(); }

    Index nFaces() const override { return mesh_.nFaces(); }

    Vec3 centre(Index cell) const override
    {
        return mesh_.centre(original_[cell]);
    }

    double volume(Index cell) const override
    {
        return mesh_.volume(original_[cell]);
    }

    Tensor3 spread(Index cell) const override
    {
        return mesh_.spread(original_[cell]);
    }

    Face face(Index face) const override;

    std::vector<Vec3> corners(Index face) const override
    {
        return mesh_.corners(face);
    }

    const std::vector<Coupling>& couplings() const override
    {
        return mesh_.couplings();
    }
};

} // namespace mri

#endif
