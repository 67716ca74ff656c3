// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_galerkinKernels_H
#define mri_galerkinKernels_H

// The arguments of the kernels in galerkinInl.H.

#include "views.H"

namespace mri
{

//- to = base + factor A from, for a matrix of dense blocks. A block takes the
//  nFrom values of a cell, which are fromStep apart, to nTo values.
struct MultiplyBlocks
{
    static constexpr Work work = Work::lanes;

    FieldView from;
    FieldView to;
    std::ptrdiff_t fromStep = 0;
    std::ptrdiff_t toStep = 0;
    Index nFrom = 0;
    Index nTo = 0;
    const double* blocks = nullptr;

    //- Compressed rows; if null, there are only the diagonal blocks
    const Index* start = nullptr;
    const Index* column = nullptr;

    //- Laid out as `to`; null is zero
    const StateNumber* base = nullptr;
    double factor = 1;
};

//- Weaken the highest modes of each cell as fast as shear winds them up
struct DampModes
{
    static constexpr Work work = Work::lanes;

    //- The first mode; the others follow it in each row
    FieldView from;
    Index firstMode = 0;
    Index nModes = 0;

    //- At the points of a QuadratureMesh
    VectorsView velocity;
    Index nCells = 0;
    Index pointsPerCell = 0;

    //- As in Damp
    VectorsView winding;
};

} // namespace mri

#endif
