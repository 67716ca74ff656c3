// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_rotationKernels_H
#define mri_rotationKernels_H

#include "blochKernels.H"

namespace mri
{

// The arguments of the kernels in rotationsInl.H.

//- The rotations that a plain Nutate gives to spins with one transmit factor.
//  Such a spin's turn about z is linear in the sample's number, so two numbers
//  tell it: the mean turn times the number of samples, which follows from its
//  position, and a quarter of the turn's whole change times that number, which
//  follows from its speed. These are the table's axes [rad].
struct RotationsView
{
    //- The rotation has no wave shorter than 4 pi on either axis, so cubics
    //  through nodes this far apart give it to 1e-4
    static constexpr double spacing = 0.5;

    //- A node holds a spinor
    static constexpr Index nodeWidth = 4;

    double transmit = 1;

    //- Node n of an axis lies at (lowest + n) spacings; the first axis runs
    //  fastest
    Index lowest[2] = {};
    Index nNodes[2] = {};
    double* nodes = nullptr;
};

struct TabulateRotations
{
    static constexpr Work work = Work::items;
    RotationsView table;

    //- As in Nutate
    const PulseSample* samples = nullptr;
    Index nSamples = 0;
};

//- Fill the cache of a Nutate, for a padded number of spins. One that is not in
//  the table is turned sample by sample.
struct LookUpRotations
{
    static constexpr Work work = Work::batches;
    RotationsView table;
    Nutate turn;
};

} // namespace mri

#endif
