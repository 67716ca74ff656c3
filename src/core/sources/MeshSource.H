// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_MeshSource_H
#define mri_MeshSource_H

#include "CostModel.H"
#include "Echo.H"
#include "SignalSource.H"
#include "checkpointFile.H"

namespace mri
{

class ReusingEcho;

//- Spins on a mesh: the History remembers the sequence, and the Echo makes
//  samples of that
class MeshSource : public SignalSource
{
    const bool isFirst_;
    const Domain domain_;
    const Identity identity_;
    Playhead playhead_;

    //- Why the mesh carries a history that paths should have, or empty
    std::string obstacleToPaths_;
    const std::unique_ptr<History> history_;

    //- Set with the echo: how the history is played, as the plan says it,
    //  and the echo itself if it may reuse that
    std::string historyPlan_;
    ReusingEcho* reusing_ = nullptr;

    const std::unique_ptr<Echo> echo_;
    const CostModel costs_;
    StepRecord lastStep_;

    //- The time at which the history is likely to stop [s]
    double likelyEndOfHistory() const;

    std::unique_ptr<History> makeHistory(const Spins& spins);
    std::unique_ptr<Echo> makeEcho(const Spins& spins);

    void transfer(Records& records, ScanState& scan);
    void readReleased(CheckpointContents& contents, ScanState& scan);

public:
    //- A scan's first source is its fluid. The back end and the ranks must
    //  outlive it.
    MeshSource(
        const Experiment& experiment, Backend& backend,
        const Communicator& ranks, bool isFirst, const char* called = "fluid");

    const Domain& domain() const { return domain_; }

    const Identity& identity() const { return identity_; }

    const History& history() const { return *history_; }

    const Echo& echo() const { return *echo_; }

    const std::string& historyPlan() const { return historyPlan_; }

    //- The schemes, as the plan names them
    std::string method() const;

    const StepRecord& lastStep() const { return lastStep_; }

    //- Whether the history may yet settle and be reused, and whether it is
    bool mayReuse() const;
    bool replaying() const;

    //- See ReusingEcho::errorOfBreathing
    void stateErrorOfBreathing(std::function<double(double)> error);

    //- The time, or in a replay the later one up to which the work is done [s]
    double timeWorkedOut() const;

    //- The playhead's time, which stands still for a history that is reused
    double historyTime() const;

    //- Exact for a split scheme in a constant flow, with no write before the
    //  end. Otherwise an upper bound if split, and an estimate if coupled.
    double plannedSteps() const { return history_->plannedSteps(); }

    void synchronise() { history_->synchronise(historyTime()); }

    std::vector<Vec3> magnetization()
    {
        return history_->magnetization(historyTime());
    }

    std::vector<double> concentration()
    {
        return history_->concentration(historyTime());
    }

    const Playhead& playhead() const override { return playhead_; }

    bool followsLiveFlow() const override { return domain_.flow.live(); }

    void step(double until) override;

    Cost cost() const override;
    Workload workload(double until) const override;
    double timeReplay() override;

    std::string description() const override;

    void judge(Findings& findings) const override { echo_->judge(findings); }

    void save(const std::string& path, const ScanState& scan) override;
    ScanState restore(const std::string& path) override;
};

} // namespace mri

#endif
