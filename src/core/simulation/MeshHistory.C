// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshHistory.H"

#include "compose.H"

namespace mri
{

MeshHistory::MeshHistory(const Domain& domain, const Spins& spins)
    : space_(makeDiscretisation(domain)),
      state_(domain, *space_, spins),
      integrator_(makeIntegrator(state_))
{
}

double MeshHistory::coreTime(double share) const
{
    // The costs are in nanoseconds, from profiles of the tutorials and of an
    // aorta
    const Domain& domain = state_.domain;
    const double nPoints = domain.measures.nCells * space().pointsPerCell();

    // A pulse usually adds two states, so a short scan never has them all
    const double nPulses = share * domain.sequence.nPulses();
    const double nStates = std::min(1.0 * maxStates(), 1 + nPulses);
    if (!domain.flowing() && !domain.numerics.coupled())
    {
        // The steps between two pulses are taken as one
        return 1e-9 * nPulses * nPoints * (10 + 20 * nStates);
    }

    const bool changes = !domain.flow.constant();
    const double ofState = domain.numerics.smears() ? 24 : 40;
    const double ofCell = !changes ? 20 : domain.numerics.smears() ? 100 : 250;

    // The plan's steps are those of the peak flow, and a changing flow is
    // mostly slower
    const double nSteps = share * plannedSteps() * (changes ? 0.8 : 1);
    return 1e-9 * nSteps * nPoints * (ofCell + ofState * nStates)
           * (domain.numerics.coupled() ? 6 : 1);
}

std::vector<Vec3> MeshHistory::magnetization(double now)
{
    synchronise(now);
    return shortened(state_.sumOfEnvelopes(now));
}

} // namespace mri
