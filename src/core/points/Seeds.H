// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Seeds_H
#define mri_Seeds_H

#include "Lattice.H"
#include "Polyhedra.H"

namespace mri
{

//- This rank's places of a lattice that lie in the fluid or the tissue
struct Seeds
{
    //- [m]
    std::vector<Vec3> positions;

    //- The cell that holds each, or later its box
    std::vector<Index> cells;

    //- [m^3]
    std::vector<double> volumes;

    //- Factors on the volumes that give the difference of two halves of the
    //  lattice, which each fill the box: about +1 and -1
    std::vector<double> halves;

    Seeds(
        const Lattice& lattice, const Polyhedra& region,
        const Communicator& ranks);

    Index size() const { return sizeOf(cells); }
};

} // namespace mri

#endif
