// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_flowFields_H
#define blochFoam_flowFields_H

#include "Flow.H"
#include "caseFields.H"
#include "meshMotion.H"
#include "mriSettings.H"

namespace Foam
{

//- The flux of a velocity that is interpolated linearly to the faces. Where the
//  boundary has no value, the cell's is taken. Collective.
scalarField fluxOf(const meshShape& shape, const rawField<vector>& U);

//- In SI units on the axes of the scan. With no flux it is made from U, and a
//  mass flux is divided by the density. With a motion, `mesh` is the mesh at
//  rest. Collective.
mri::FlowField toFlowField(
    const meshView& mesh, const flowFieldNames& names,
    const rawField<vector>& U, rawField<scalar> phi, const scalarField& rho,
    const meshMotion* motion = nullptr);

//- The name of the flux that a time folder holds for the velocity, or "none"
word storedFlux(
    const caseFields& fields, const flowFieldNames& names, const word& time);

//- As happens when only one of the two has been mapped or scaled. Collective.
void warnUnlessFluxFitsVelocity(
    const meshView& mesh, const caseFields& fields, const flowFieldNames& names,
    const word& time);

//- One snapshot of a flow case
mri::FlowField readSnapshot(
    const meshView& mesh, const caseFields& fields, const flowFieldNames& names,
    const word& time, meshMotion* motion = nullptr);

} // namespace Foam

#endif
