// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_boundaryGroups_H
#define mri_boundaryGroups_H

#include "FaceMesh.H"

namespace mri
{

//- Faces of the boundary that belong together
struct BoundaryGroup
{
    //- Empty unless the result names it
    std::string name;

    std::vector<Index> faces;
};

//- For each face of the boundary, counted from the first: the cell of one of
//  the result's surfaces that lies on it, or -1
std::vector<Index> surfaceCellsOn(const FaceMesh& mesh, const ResultStep& step);

//- By the result's surfaces, or their numbers in an array. What is left is
//  parted at edges that are sharper than an angle [rad]. The lids of a layer
//  are in no group.
std::vector<BoundaryGroup> groupBoundary(
    const FaceMesh& mesh, const ResultStep& step,
    const std::vector<Index>& surfaceCells, double featureAngle);

} // namespace mri

#endif
