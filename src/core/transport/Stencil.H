// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Stencil_H
#define mri_Stencil_H

#include "Neighbours.H"
#include "Numerics.H"

namespace mri
{

//- Everything about the transport matrix that does not depend on the flux.
//  The members are those of the kernels Assemble and Damp.
struct Stencil
{
    std::vector<Index> sideStart{0};
    std::vector<Index> across;
    std::vector<Index> face;
    std::vector<float> dampingWeight;

    //- Empty for upwind, whose pattern is that of the sides
    std::vector<Index> rowStart;
    std::vector<Index> pattern;
    std::vector<Index> termStart;
    std::vector<std::uint16_t> termSlot;
    std::vector<double> termWeight;

    //- Adds the rows that it needs to the halo. Collective.
    Stencil(
        const Mesh& mesh, Scheme scheme, Halo& halo, const Communicator& ranks);
};

} // namespace mri

#endif
