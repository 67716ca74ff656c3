// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_sliceSearch_H
#define mri_sliceSearch_H

#include "Interval.H"
#include "Mesh.H"

#include <optional>

namespace mri
{

// Finds where a slice suits a vessel and its flow. Mesh and velocity are on the
// case's axes.

//- Along an axis, of the face centres that pass a test
template<class Test>
Interval extentOf(const Mesh& mesh, const Vec3& axis, const Test& counts)
{
    Interval extent;
    for (Index face = 0; face < mesh.nFaces(); ++face)
    {
        const Vec3 centre = mesh.face(face).centre;
        if (counts(centre))
        {
            extent.include(dot(centre, axis));
        }
    }
    return extent;
}

//- The direction along which most flows, or zero if nothing does
Vec3 mainDirection(const Mesh& mesh, const std::vector<Vec3>& velocity);

//- The direction of the flow in the lumen at a place, or zero if nothing flows
Vec3 flowDirectionAt(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& place);

//- Where, in the middle part of the mesh, most flows squarely through a slice.
//  If that is nowhere, where most flows within it.
double bestPosition(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& normal,
    const Interval& extent, double thickness);

//- Whether the flow near a plane runs within it rather than through it
bool runsWithin(
    const Mesh& mesh, const std::vector<Vec3>& velocity, const Vec3& normal,
    double position, double reach);

//- Read and phase axes for a normal, near those of the case
Tensor3 axesFor(const Vec3& normal);

//- The vessel's longest direction, across a given normal if there is one, then
//  its next longest, and the normal
Tensor3 principalAxes(const Mesh& mesh, const std::optional<Vec3>& givenNormal);

} // namespace mri

#endif
