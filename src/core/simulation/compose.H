// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_compose_H
#define mri_compose_H

#include "ButcherTableau.H"
#include "Integrator.H"
#include "StepLimits.H"

namespace mri
{

// Where the names in Numerics become parts. Nothing downstream of here asks
// which scheme it serves.

std::unique_ptr<Discretisation> makeDiscretisation(const Domain& domain);

std::unique_ptr<Integrator> makeIntegrator(MeshState& state);

std::unique_ptr<StepLimits> makeStepLimits(
    const Numerics& numerics, const MeshMeasures& mesh, const Points& points);

const ButcherTableau& tableauOf(TimeScheme scheme);

} // namespace mri

#endif
