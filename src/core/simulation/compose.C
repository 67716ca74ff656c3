// SPDX-License-Identifier: GPL-3.0-or-later

#include "compose.H"

#include "CoupledIntegrator.H"
#include "SplitIntegrator.H"

namespace mri
{

std::unique_ptr<Discretisation> makeDiscretisation(const Domain& domain)
{
    return domain.numerics.hasModes() ? makeGalerkin(domain)
                                      : makeFiniteVolumes(domain);
}

std::unique_ptr<Integrator> makeIntegrator(MeshState& state)
{
    const Numerics& numerics = state.domain.numerics;
    if (numerics.coupled())
    {
        return std::make_unique<CoupledIntegrator>(state);
    }
    return std::make_unique<SplitIntegrator>(
        state, numerics.timeScheme == TimeScheme::Lie ? 1 : 0.5);
}

std::unique_ptr<StepLimits> makeStepLimits(
    const Numerics& numerics, const MeshMeasures& mesh, const Points& points)
{
    const ReferenceFrame& frame = frameOf(numerics.frame);
    if (numerics.controlsSteps())
    {
        return std::make_unique<ControlledLimits>(frame, mesh, points);
    }
    if (numerics.coupled())
    {
        return std::make_unique<CoupledLimits>(frame, mesh, points);
    }
    return std::make_unique<SplitLimits>(frame, mesh, points);
}

const ButcherTableau& tableauOf(TimeScheme scheme)
{
    return scheme == TimeScheme::RK54   ? dormandPrince
           : scheme == TimeScheme::RK32 ? bogackiShampine
                                        : heun;
}

} // namespace mri
