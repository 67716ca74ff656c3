// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshState_H
#define mri_MeshState_H

#include "Discretisation.H"
#include "ReferenceFrame.H"
#include "SettledView.H"
#include "Step.H"

namespace mri
{

//- The magnetization on the mesh, with the parts that move it. It has no sense
//  of time: only an Integrator knows whether it is up to date.
class MeshState
{
    MeshState(
        const Domain& domain, const Discretisation& space, Index groups,
        const Spins& inRows);

    void fill(const Spins& spins);

public:
    const Domain& domain;
    const ReferenceFrame& frame;

    //- The most groups of carriers that there is room for
    const Index maxGroups;

    Points points;
    Halo halo;
    const std::unique_ptr<TransportScheme> transport;
    FlowCache flow;
    Envelopes envelopes;
    Coherences coherences;

    //- At the start of the sequence. Collective.
    MeshState(
        const Domain& domain, const Discretisation& space, const Spins& spins);

    //- The spins, with their velocity at a time of the sequence
    PointsView pointsAt(double time)
    {
        return points.view(transport->velocity(flow, time));
    }

    //- Transport over an interval of the sequence, if anything flows
    void advect(double middle, double dt);

    //- Give the envelopes the carriers for the pulse in which a step lies
    void preparePulse(
        const Block& block, const Step& step, const PointsView& spins,
        double lag);

    //- The sum of the envelopes at the centres of the caller's cells
    std::vector<Vec3> sumOfEnvelopes();
};

} // namespace mri

#endif
