// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshState_H
#define mri_MeshState_H

#include "Discretisation.H"
#include "SpinState.H"

namespace mri
{

//- The parts that move the magnetization through the mesh
struct MeshTransport
{
    Points points;
    Halo halo;
    const std::unique_ptr<TransportScheme> transport;
    FlowCache flow;

    //- Collective
    MeshTransport(
        const Domain& domain, const Discretisation& space, Index groups,
        const Spins& inRows);
};

//- A MeshState holds the magnetization on the mesh, with the parts that move
//  it. It keeps no time, so only an Integrator knows whether it is up to date.
class MeshState : public MeshTransport, public SpinState
{
    MeshState(
        const Domain& domain, const Discretisation& space, const Spins& spins,
        Index groups);

    void fill(const Spins& spins);

public:
    //- Make the state at the start of the sequence. Collective.
    MeshState(
        const Domain& domain, const Discretisation& space, const Spins& spins);

    //- Return the spins, with their velocity at a time of the sequence.
    PointsView pointsAt(double time);

    SettledView viewOf(const PointsView& spins, double lag)
    {
        return {
            envelopes, spins, transport->exitRate(), lag,
            dephasing.acts() ? &dephasing : nullptr};
    }

    //- Put a moving mesh where it is at a time
    void placeAt(double time);

    //- Set the inflow's concentration of contrast agent to that of a time.

    void admitAt(double time)
    {
        halo.concentration =
            domain.agent.inflow ? domain.agent.inflow(time) : 0;
        halo.shareOfMz = domain.upstream.shareAt(time);
    }

    //- Transport over an interval of the sequence, if anything flows
    void advect(double middle, double dt);

    //- Return M, the sum of all coherence states, at the centres of the
    //  caller's cells.
    std::vector<Vec3> sumOfEnvelopes(double now);

    //- Return the concentration of contrast agent in the caller's cells
    //  [mol/m^3].
    std::vector<double> concentration() const;
};

} // namespace mri

#endif
