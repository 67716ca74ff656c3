// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_designedMatrix_H
#define mri_designedMatrix_H

#include "Vec3.H"

namespace mri
{

//- The lines of one axis that a scan acquires, counted from that at k = 0
struct LineRange
{
    Index lowest = 0;
    Index highest = 0;

    //- From one to the next, far from the centre
    Index stride = 1;
};

//- How many lines the axis was designed with. Of those that would explain the
//  range, `likely` is taken if it is one, or else the roundest.
Index designedMatrix(const LineRange& range, Index likely);

} // namespace mri

#endif
