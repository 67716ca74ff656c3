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

//- A MeshSource simulates the spins in a mesh. Its History carries the
//  magnetization from pulse to pulse, and its Echo turns that into samples.
class MeshSource : public SignalSource
{
    const bool isFirst_;
    const Domain domain_;
    const Identity identity_;
    Playhead playhead_;

    //- This says why scheme paths was asked for but cannot be used. Otherwise
    //  it is empty.
    std::string obstacleToPaths_;
    const std::unique_ptr<History> history_;

    //- makeEcho() sets these: the plan's words on how the history is played,
    //  and the echo if it can reuse the history.
    std::string historyPlan_;
    ReusingEcho* reusing_ = nullptr;

    const std::unique_ptr<Echo> echo_;
    const CostModel costs_;
    StepRecord lastStep_;

    //- Predict the time at which the history stops being simulated [s].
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

    //- Return the schemes, as the plan names them.
    std::string method() const;

    const StepRecord& lastStep() const { return lastStep_; }

    //- These tell whether the history may still reach a steady state and be
    //  reused, and whether it is being reused now.
    bool mayReuse() const;
    bool replaying() const;

    //- See ReusingEcho::errorOfBreathing
    void stateErrorOfBreathing(std::function<double(double)> error);

    //- Return the time up to which the work is done [s]. In a replay it is
    //  ahead of the playhead.
    double timeWorkedOut() const;

    //- Return the time of the history [s]. It follows the playhead, but stops
    //  once the history is reused.
    double historyTime() const;

    //- Predict the number of steps. It is exact for a split scheme in a
    //  constant flow with no write before the end. Otherwise it is an upper
    //  bound for a split scheme, and an estimate for a coupled one.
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
