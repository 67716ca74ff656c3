// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshHistory_H
#define mri_MeshHistory_H

#include "History.H"
#include "Integrator.H"

namespace mri
{

//- A MeshHistory holds the magnetization in the cells. It is put together once,
//  from a discretisation, a frame and an integrator.
class MeshHistory : public History
{
    const std::unique_ptr<const Discretisation> space_;
    MeshState state_;
    const std::unique_ptr<Integrator> integrator_;

public:
    MeshHistory(const Domain& domain, const Spins& spins);

    const Discretisation& space() const { return *space_; }

    const MeshState& state() const override { return state_; }

    bool isOnMesh() const override { return true; }

    double plannedSteps() const override
    {
        return integrator_->plannedSteps() + domain().survey.nKnots;
    }

    bool findsItsSteps() const override { return integrator_->findsItsSteps(); }

    double coreTime(double share) const override;

    StepRecord
    step(Playhead& playhead, double until, Listener& listener) override
    {
        return integrator_->step(playhead, until, listener);
    }

    void synchronise(double now) override { integrator_->synchronise(now); }

    std::vector<Vec3> magnetization(double now) override;

    std::vector<double> concentration(double now) override
    {
        synchronise(now);
        return state_.concentration();
    }

    IntegratorState save() override { return integrator_->save(); }

    void restore(double now, const Loader& load) override
    {
        integrator_->restore(load(state_), now);
    }

    void transferTerms(Record& record) override
    {
        state_.transferTerms(record);
    }
};

} // namespace mri

#endif
