// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Seeds_H
#define mri_Seeds_H

#include "Region.H"

namespace mri
{

//- This rank's places of a lattice that lie in the fluid or the tissue, padded
//  for SIMD with points that have left the mesh and have no volume
struct Seeds
{
    //- [m]
    std::vector<Vec3> positions;

    //- In the region; ~0 in the padding
    std::vector<Index> cells;

    //- [m^3]
    std::vector<double> volumes;

    //- +1 and -1, for two halves of the lattice that each fill the box
    std::vector<double> halves;

    //- Without the padding
    Index count = 0;

    Seeds(
        const Lattice& lattice, const Region& region,
        const Communicator& ranks);

    Index size() const { return sizeOf(cells); }
};

} // namespace mri

#endif
