// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PartOfMesh_H
#define mri_PartOfMesh_H

#include "Mesh.H"

namespace mri
{

//- A mesh less some cells that share no face with the others, which keep their
//  order
class PartOfMesh : public Mesh
{
    const Mesh& whole_;

    //- Their numbers in the whole
    std::vector<Index> cells_;
    std::vector<Index> faces_;

    //- For each cell of the whole, its number here
    std::vector<Index> numbers_;

    std::vector<Coupling> couplings_;

public:
    //- The whole must be on one rank
    PartOfMesh(const Mesh& whole, const std::vector<bool>& isLeftOut);

    //- The values of the cells that are kept
    template<class Type>
    std::vector<Type> select(const std::vector<Type>& ofWhole) const
    {
        std::vector<Type> values;
        values.reserve(cells_.size());
        for (const Index cell : cells_)
        {
            values.push_back(ofWhole[cell]);
        }
        return values;
    }

    Index nCells() const override { return sizeOf(cells_); }

    Index nFaces() const override { return sizeOf(faces_); }

    Vec3 centre(Index cell) const override
    {
        return whole_.centre(cells_[cell]);
    }

    double volume(Index cell) const override
    {
        return whole_.volume(cells_[cell]);
    }

    Tensor3 spread(Index cell) const override
    {
        return whole_.spread(cells_[cell]);
    }

    Face face(Index face) const override;

    std::vector<Vec3> corners(Index face) const override
    {
        return whole_.corners(faces_[face]);
    }

    const std::vector<Coupling>& couplings() const override
    {
        return couplings_;
    }
};

} // namespace mri

#endif
