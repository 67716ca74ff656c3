// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointEcho_H
#define mri_PointEcho_H

#include "Echo.H"
#include "HistoryCheck.H"

namespace mri
{

//- A PointEcho forms the signal of a history on points. A window is a pulse
//  with the samples that follow it. The echo copies the states before each
//  window, and has the PointEngine play it as soon as the pulse has ended and
//  the flow is known. A live flow must first reach the last sample, so a solver
//  that stops earlier leaves those samples to the run that resumes. Nothing
//  returns from the points to the history.
class PointEcho : public Echo
{
    enum class Stage
    {
        //- No samples are due from the points; cells take any that come
        idle,

        //- The states have been taken
        waiting,

        //- The samples are in the queue, and the last one's time has not come
        played
    };

    const History& history_;
    const Sequence& sequence_;
    SampleQueue& queue_;

    PointEngine engine_;
    const std::unique_ptr<HistoryStates> states_;

    //- This echo takes the samples that the points cannot.
    const std::unique_ptr<Echo> rest_;

    //- This says why there is no check. It is empty if there is one, or if none
    //  is needed.
    std::string obstacleToCheck_;
    std::unique_ptr<HistoryCheck> check_;

    //- This counts the samples that come before the first pulse or during a
    //  pulse.
    double nSamplesOnCells_;

    //- The plan describes the boxes with this. It is empty if each cell is a
    //  box.
    std::string boxPlan_;

    Stage stage_ = Stage::idle;
    std::optional<PointEngine::Request> request_;

    //- A checkpoint of version 3 or 4 holds points in place of states. These
    //  keep those points, and the part of the record that gave them.
    std::optional<PointsInFlight> inFlight_;
    std::vector<double> releasedWindow_;

    PointEcho(
        History& history, const Spins& spins, SampleQueue& queue,
        const PointLayout& layout);

    void open(Index block);
    void play();
    void transferWindow(Record& record);
    void transferCheck(Records& records);
    void dropCheck();

    //- Whether the check has taken states for the window that waits
    bool checkWaits() const;

    //- Returns how many samples are owed; see readReleased()
    Index readReleasedWindow(Record& record, bool inPulse);

public:
    //- Return null if points cannot be used, and put the reason in `obstacle`.
    //  Collective.
    static std::unique_ptr<PointEcho> make(
        History& history, const Spins& spins, SampleQueue& queue,
        std::string& obstacle);

    PointEngine& engine() { return engine_; }

    HistoryStates& states() { return *states_; }

    // These serve a history that is reused; see HistoryStates. The first two
    // are for the pulse that begins, and collective.

    void beginRepeats(Index block);
    HistoryStates::Memory
    remember(Index block, const SettledView& view, bool withCheck);
    void recall(HistoryStates::Memory memory);

    //- Forget the latest pulse, all of whose samples have been taken
    void rest() { stage_ = Stage::idle; }

    //- Report the error, including the shares that are due to reusing the
    //  history.
    void judge(Findings& findings, const ErrorProbes::Estimate& ofReuse) const;

    Index nCoils() const override { return queue_.nCoils(); }

    void
    pulseBegins(const Playhead& playhead, const SettledView& view) override;
    void stepPasses(
        const Playhead& playhead, const Step& step, double now,
        const Look& look) override;

    std::string description() const override;

    bool estimatesError() const override { return true; }

    void judge(Findings& findings) const override { judge(findings, {}); }

    Work work() const override;

    Needs needs() const override;

    void transfer(Records& records) override;

    Index readReleased(Record& record, const Playhead& playhead) override;
};

//- Make the echo for a scan, or for single samples, that cannot use points.
std::unique_ptr<Echo> echoWithoutPoints(
    const History& history, const Spins& spins, SampleQueue& queue,
    const std::string& obstacle);

} // namespace mri

#endif
