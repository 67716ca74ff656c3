// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ReusingEcho_H
#define mri_ReusingEcho_H

#include "PointEcho.H"
#include "Replay.H"

namespace mri
{

//- A ReusingEcho is an echo on points that watches the history approach its
//  periodic steady state. From then on the history stands still, and the scan
//  calls replay() in place of its steps. A live flow is then predicted from its
//  FlowCycle, and pulses that do not keep step with the heart get their states
//  from PhaseInterpolation.
class ReusingEcho : public Echo
{
    const Domain& domain_;
    const Sequence& sequence_;
    const Flow& flow_;
    const std::unique_ptr<PointEcho> points_;
    const Repeats repeats_;
    StoredPeriod stored_;
    Replay replay_;

    //- Whether the error is ever probed at a place in the period
    std::vector<bool> probed_;

    //- The first pulse that is replayed, or -1 while that is not known
    Index firstReplayed_ = -1;
    bool replaying_ = false;

    //- This tells whether a more typical beat comes soon after the one that
    //  ends with this pulse.
    bool awaitsUsualBeat(Index pulse) const;

    void transferPeriod(Record& record);

public:
    //- A checkpoint has this record if the history stood still. The nameless
    //  record of version 3 or 4 then starts with the mark.
    static inline const Records::Name replayRecord{"replay"};
    static constexpr double releasedReplayMark = -1;

    //- This is set if the patient breathes; see BreathingMixer::error.
    std::function<double(double shareOfEchoes)> errorOfBreathing;

    ReusingEcho(
        const Domain& domain, std::unique_ptr<PointEcho> points,
        Repeats repeats, SampleQueue& queue);

    //- Return the time at which the history's steps end [s]. It is unlimited
    //  until the steady state has been reached.
    double endOfHistory() const
    {
        return firstReplayed_ < 0
                   ? unlimited
                   : sequence_.startTime(repeats_.blocks[firstReplayed_]);
    }

    //- Predict that time from what is known at a block [s]. The result is at
    //  most the sequence's end.
    double likelyEndOfHistory(Index block) const;

    //- See SignalSource
    double timeReplay() { return replay_.timeByTrial(); }

    bool replaying() const { return replaying_; }

    //- See Replay::timeWorkedOut
    double timeWorkedOut() const { return replay_.timeWorkedOut(); }

    //- See Replay::step
    void replay(Playhead& playhead, double until);

    Index nCoils() const override { return points_->nCoils(); }

    void
    pulseBegins(const Playhead& playhead, const SettledView& view) override;

    void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) override
    {
        points_->stepPasses(playhead, step, now, look);
    }

    std::string description() const override { return points_->description(); }

    bool estimatesError() const override { return true; }

    void judge(Findings& findings) const override;

    Work work() const override;

    Needs needs() const override;

    void transfer(Records& records) override;

    Index readReleased(Record& record, const Playhead& playhead) override;
};

} // namespace mri

#endif
