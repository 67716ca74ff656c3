// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StillTissue_H
#define mri_StillTissue_H

#include "Mesh.H"
#include "Spins.H"

#include <array>

namespace mri
{

//- StillTissue surrounds a mesh with stationary tissue, without remeshing.
//
//  The tissue is a whole box of cells, plus a stationary copy of the mesh's
//  cells in that box with the opposite M0. Since the signal is linear in M0,
//  the tissue then ends exactly at the vessel's wall. Both are appended to the
//  mesh as cells with no faces. If the mesh moves, the copy is a second scan
//  instead; see StillInMovingMesh.
class StillTissue : public Mesh
{
    const Mesh& mesh_;

    //- The box has these edge lengths [m].
    Vec3 size_;

    //- These are the size of the box's cells [m], their number on each axis,
    //  and the first one on this rank.
    Vec3 cellSize_;
    std::array<Index, 3> counts_{};
    Index firstInBox_ = 0;

    //- The mesh's cells that lie in the box, and the centres of this rank's
    //  part of the box [m]
    std::vector<Index> copied_;
    std::vector<Vec3> boxCentres_;

public:
    //- The box is centred on the origin. Each rank takes its share of it.
    StillTissue(
        const Mesh& mesh, const Vec3& size, const Vec3& largestCell, int rank,
        int nRanks);

    //- Pass this empty mesh to get a box with no vessel.
    static const Mesh& noMesh();

    //- Return the mesh's cell that `cell` is or copies, or -1 for a cell of the
    //  box.
    Index source(Index cell) const;

    //- Whether a place is in the box
    bool holds(const Vec3& place) const
    {
        return cmptMax(2 * cmptMag(place), size_) == size_;
    }

    //- Return a cell's number in the whole box, with x running fastest, or -1
    //  if it is not a cell of the box.
    Index inBox(Index cell) const
    {
        return source(cell) >= 0
                   ? -1
                   : firstInBox_ + cell - mesh_.nCells() - sizeOf(copied_);
    }

    const std::array<Index, 3>& boxCounts() const { return counts_; }

    const Vec3& boxCellSize() const { return cellSize_; }

    //- Append the tissue's uniform properties to the spins of the mesh.
    void extend(Spins& spins, const Spins& tissue) const;

    Index nCells() const override
    {
        return mesh_.nCells() + sizeOf(copied_) + sizeOf(boxCentres_);
    }

    Index nFaces() const override { return mesh_.nFaces(); }

    Vec3 centre(Index cell) const override;
    double volume(Index cell) const override;
    Tensor3 spread(Index cell) const override;

    Face face(Index face) const override { return mesh_.face(face); }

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
