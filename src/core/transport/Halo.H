// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Halo_H
#define mri_Halo_H

#include "Buffer.H"
#include "Communicator.H"
#include "Spins.H"

#include <map>
#include <tuple>

namespace mri
{

//- A cell of any rank
struct CellId
{
    int rank = 0;
    Index cell = 0;

    bool operator==(const CellId& other) const
    {
        return rank == other.rank && cell == other.cell;
    }

    bool operator<(const CellId& other) const
    {
        return std::tie(rank, cell) < std::tie(other.rank, other.cell);
    }
};

//- The rows that follow a rank's own cells: first what enters through the
//  boundary, then ghosts of cells on other ranks or across cyclics.
//  Ask for every row, then call connect() once.
class Halo
{
    struct Ghost
    {
        Index row = 0;
        Vec3 shift;
    };

    Backend& backend_;
    const Communicator& ranks_;

    Index firstInflow_;
    Index firstTransverseInflow_ = 0;
    Index firstGhost_ = 0;
    Index nRows_ = 0;

    //- Until connect()
    std::map<Index, Index> inflowRows_;
    std::map<std::pair<CellId, Index>, Ghost> wanted_;

    std::vector<Index> sendRows_;
    std::vector<Index> sendStart_;
    std::vector<Index> ghostRows_;
    std::vector<Index> receiveStart_;

    Buffer<Inflow> inflowBuffer_;
    Buffer<Index> sendRowBuffer_;
    Buffer<Index> ghostRowBuffer_;
    Buffer<Vec3> shiftBuffer_;
    Buffer<StateNumber> packed_;
    std::vector<double> sent_;
    std::vector<double> received_;

    template<class Value>
    void extend(std::vector<Value>& values) const;

public:
    //- Of the contrast agent in what enters now [mol/m^3]
    double concentration = 0;

    //- See UpstreamBlood
    double shareOfMz = 1;

    //- With no flow there is no halo
    Halo(
        const Mesh& mesh, const Spins& spins, bool flowing, Backend& backend,
        const Communicator& ranks);

    Index inflowRow(Index boundaryFace) const
    {
        return inflowRows_.at(boundaryFace);
    }

    //- The row of a cell, which is a ghost unless the cell is this rank's
    Index row(const CellId& id);

    //- The row of a cell as seen through a cyclic coupling
    Index rowThrough(Index coupling, const CellId& id, const Vec3& shift);

    //- Collective
    void connect(Index maxWidth);

    Index firstInflow() const { return firstInflow_; }

    Index firstTransverseInflow() const { return firstTransverseInflow_; }

    Index firstGhost() const { return firstGhost_; }

    Index nRows() const { return nRows_; }

    //- Fill the rows of the halo, each of which holds nModes sets of envelopes.
    //  What enters is in the first. Collective.
    void update(
        const FieldView& field, const CarriersView& carriers, Index nModes = 1);

    //- Lengthen a list of cell values to all rows. Collective.
    void extendToGhosts(std::vector<Vec3>& values) const;
    void extendToGhosts(std::vector<double>& values) const;
};

} // namespace mri

#endif
