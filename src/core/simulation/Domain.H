// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Domain_H
#define mri_Domain_H

#include "Backend.H"
#include "Experiment.H"
#include "FlowMeasures.H"
#include "OrderedMesh.H"
#include "RecentFields.H"
#include "StrayField.H"
#include "UpstreamBlood.H"
#include "cellShape.H"

namespace mri
{

//- A Domain holds the experiment in the engine's form, with the back end and
//  the ranks that run it. Only the cache of fields changes during a scan, and
//  all geometry is reached through `mesh`.
struct Domain
{
    const Sequence& sequence;
    const Flow& flow;
    const Numerics numerics;
    Backend& backend;
    const Communicator& ranks;

    const OrderedMesh mesh;
    const MeshMeasures measures;
    const FlowSurvey survey;
    const StrayField stray;
    const ContrastAgent agent;
    const UpstreamBlood upstream;

    //- This caches the flow's fields, with the cells in the caller's order.
    mutable RecentFields fields;

    //- Collective
    Domain(
        const Experiment& experiment, Backend& runOn,
        const Communicator& allRanks)
        : sequence(experiment.sequence),
          flow(experiment.flow),
          numerics(experiment.numerics),
          backend(runOn),
          ranks(allRanks),
          mesh(experiment.mesh),
          measures(experiment.mesh, ranks),
          survey(experiment.mesh, flow, sequence.duration(), ranks),
          stray(sequence, experiment.spins.stray),
          agent(experiment.spins.agent),
          upstream(sequence, experiment.spins),
          fields(experiment.mesh, flow, survey.peak, ranks)
    {
    }

    //- Whether spins may move from cell to cell
    bool flowing() const
    {
        return flow.live() || survey.peak.worstRate > 0 || meshMoves();
    }

    //- Return the largest size of any velocity component [m/s]. For a live flow
    //  it is a guess, since the future is not known.
    double peakSpeed() const
    {
        return std::max(
            maxMag(survey.peak.speed), flow.live() ? usualSpeed : 0);
    }

    //- If the mesh moves, `mesh` stays at rest, and the flow's fields say where
    //  its cells are.
    bool meshMoves() const { return survey.peak.moves; }

    //- Whether the velocity may differ from cell to cell
    bool sheared() const { return flow.live() || survey.peak.sheared; }
};

} // namespace mri

#endif
