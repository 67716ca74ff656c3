// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_cellGeometry_H
#define mri_cellGeometry_H

#include "Vec3.H"

#include <vtkCell.h>

#include <vector>

namespace mri
{

//- The area vector of a polygon, anticlockwise, and the mean of its corners
struct PolygonShape
{
    Vec3 area;
    Vec3 middle;

    //- The corners are numbers of the points
    PolygonShape(
        const Index* first, const Index* last, const std::vector<Vec3>& points);
};

//- Of a face or an edge, in their order round it, by their number in its part
std::vector<Index> cornersOf(vtkCell& cell);

//- The faces of a solid cell, or the edges of a flat one. A side holds until
//  the next is asked for.
int nSidesOf(vtkCell& cell);
vtkCell& sideOf(vtkCell& cell, int number);

//- What the value at each of a cell's points adds to its mean over the cell
std::vector<double> meanWeightsOf(vtkCell& cell);

} // namespace mri

#endif
