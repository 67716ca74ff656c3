// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PathHistory_H
#define mri_PathHistory_H

#include "History.H"
#include "TracedSpins.H"

namespace mri
{

//- A PathHistory holds the magnetization on particles, for scheme paths. Its
//  steps only advance the playhead, and the particles follow in longer
//  intervals of their own.
class PathHistory : public History
{
    TracedSpins spins_;

    //- The spins for the HistoryCheck are made early, while the PathLayout
    //  exists.
    std::unique_ptr<TracedSpins> sample_;

    PathHistory(const PathLayout& layout, const Spins& spins);

    //- This finds the particle that is now nearest to each of the caller's
    //  cells.
    class NearestToCells;

public:
    //- Return null if particles cannot be used, and put the reason in
    //  `obstacle`. Collective.
    static std::unique_ptr<PathHistory>
    make(const Domain& domain, const Spins& spins, std::string& obstacle);

    TracedSpins& spins() { return spins_; }

    //- Hand over the spins for a HistoryCheck, or null if the scan needs none.
    std::unique_ptr<TracedSpins> takeSample() { return std::move(sample_); }

    const PathResolution& resolution() const
    {
        return spins_.particles.resolution;
    }

    const SpinState& state() const override { return spins_.state; }

    bool isOnMesh() const override { return false; }

    void describe(Findings& plan) const override;
    void judge(Findings& findings) const override;

    double plannedSteps() const override;

    bool findsItsSteps() const override { return false; }

    double coreTime(double share) const override
    {
        return spins_.coreTime(share);
    }

    double bytesToCome() const override;

    StepRecord
    step(Playhead& playhead, double until, Listener& listener) override;

    void synchronise(double now) override { spins_.follow(now, true); }

    std::vector<Vec3> magnetization(double now) override;
    std::vector<double> concentration(double now) override;

    IntegratorState save() override { return {}; }

    void restore(double /*now*/, const Loader& load) override
    {
        load(spins_.state);
    }

    void transferTerms(Record& record) override
    {
        spins_.state.transferTerms(record);
    }

    void transfer(Records& records) override;
};

} // namespace mri

#endif
