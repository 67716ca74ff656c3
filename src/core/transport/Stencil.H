// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Stencil_H
#define mri_Stencil_H

#include "BufferBuilder.H"
#include "Neighbours.H"
#include "Numerics.H"

namespace mri
{

//- Everything about the transport matrix that does not depend on the flux.
//  The members are those of the kernels Assemble and Damp.
struct Stencil
{
    //- A side is a face as one cell sees it. Those of cell c start at
    //  sideStart[c].
    std::vector<Index> sideStart{0};

    //- For each side: the row beyond it, its face (~face where the cell is not
    //  the owner), and its share in shear damping
    std::vector<Index> across;
    std::vector<Index> face;
    std::vector<float> dampingWeight;

    //- The columns that each row of the matrix may need, in compressed rows.
    //  These and the rest are empty for upwind, which needs only `across`.
    std::vector<Index> rowStart;
    std::vector<Index> pattern;

    //- The extrapolation to each side, as weights on places in its row's
    //  pattern; see Assemble::termStart
    std::vector<Index> termStart;
    BufferBuilder<std::uint16_t> termSlot;
    BufferBuilder<double> termWeight;

    //- Adds the rows that it needs to the halo. Collective.
    Stencil(
        const Mesh& mesh, Scheme scheme, Halo& halo, const Communicator& ranks);
};

} // namespace mri

#endif
