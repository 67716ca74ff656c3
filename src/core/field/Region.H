// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Region_H
#define mri_Region_H

#include "Polyhedra.H"

namespace mri
{

//- How values of the mesh's cells reach the ranks that have copies of them
struct CellRoutes
{
    //- This rank's cells in the order in which they are sent
    std::vector<Index> sent;

    //- How many cells go to each rank and come from each, as running totals
    std::vector<Index> sendStart{0};
    std::vector<Index> receiveStart{0};

    Index nReceived() const { return receiveStart.back(); }

    //- Send a row of this width for each cell. Collective.
    void exchange(
        const Communicator& ranks, const double* rows, double* received,
        Index width) const
    {
        ranks.exchange(
            rows, sendStart.data(), received, receiveStart.data(), width);
    }
};

//- Copies of the cells that this rank's points can meet, from whichever rank
//  holds them. With these, no point ever has to move to another rank. A region
//  is needed only while a scan is set up.
class Region : public Polyhedra
{
    //- Makes a region of the cells that arrive
    class Unpacker;

public:
    CellRoutes routes;

    //- Each cell's name, which is the same in every region on every rank
    std::vector<double> keys;

    //- For each rank, `heights` says where along the normal its paths may go.
    //  Its fits get three more cells and `margin` beyond that [m]. `inRows` are
    //  the spins in the order of the domain's mesh. Collective.
    Region(
        const Domain& domain, const Spins& inRows,
        const std::vector<Bounds>& bounds, const std::vector<Interval>& heights,
        double margin = 0);
};

//- The height of the tallest cell of all ranks [m]. Collective.
double tallestOf(const std::vector<Bounds>& bounds, const Communicator& ranks);

//- Why the echo must stay on the cells of this mesh, or null. Collective.
const char* obstacleInMesh(const Domain& domain, const Spins& spins);

} // namespace mri

#endif
