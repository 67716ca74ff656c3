// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_StillInMovingMesh_H
#define mri_StillInMovingMesh_H

#include "Flow.H"

namespace mri
{

//- Spins at rest, which the moving mesh of another flow sweeps over. Where that
//  mesh grows, it takes on the state of the spins at its boundary.
class StillInMovingMesh : public Flow
{
    const Mesh& mesh_;
    const Flow& flow_;

public:
    StillInMovingMesh(const Mesh& mesh, const Flow& flow)
        : mesh_(mesh), flow_(flow)
    {
    }

    FlowField field(Index number) const override;

    FlowBlend at(double time) const override { return flow_.at(time); }

    int nTerms() const override { return flow_.nTerms(); }

    bool constant() const override { return false; }

    bool live() const override { return flow_.live(); }

    double period() const override { return flow_.period(); }

    Heartbeat heartbeat() const override { return flow_.heartbeat(); }

    double nextKnot(double time) const override { return flow_.nextKnot(time); }
};

} // namespace mri

#endif
