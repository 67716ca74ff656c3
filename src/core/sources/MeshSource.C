// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshSource.H"

#include "MeshHistory.H"
#include "PathHistory.H"
#include "ReusingEcho.H"

namespace mri
{

std::unique_ptr<History> MeshSource::makeHistory(const Spins& spins)
{
    std::unique_ptr<History> paths =
        domain_.numerics.followsPaths()
            ? PathHistory::make(domain_, spins, obstacleToPaths_)
            : nullptr;
    return paths ? std::move(paths)
                 : std::make_unique<MeshHistory>(domain_, spins);
}

std::string MeshSource::method() const
{
    const Numerics& numerics = domain_.numerics;
    return text(
        obstacleToPaths_.empty() ? "" : "linearUpwind in place of ",
        numerics.description(),
        obstacleToPaths_.empty() ? ", " : ", since " + obstacleToPaths_ + "; ",
        frameOf(numerics.frame).description(history_->maxStates()));
}

std::unique_ptr<Echo> MeshSource::makeEcho(const Spins& spins)
{
    const bool reuse = domain_.numerics.history == HistoryPlay::reuse;
    historyPlan_ = "played in full";
    std::string obstacle;
    std::unique_ptr<PointEcho> points =
        domain_.numerics.echo == EchoOn::points
            ? PointEcho::make(*history_, spins, samples, obstacle)
            : nullptr;
    if (!points)
    {
        historyPlan_ +=
            reuse && history_->isOnMesh() ? ", since the echo is on cells" : "";
        return echoWithoutPoints(*history_, spins, samples, obstacle);
    }

    Repeats repeats(
        points->engine().setting(), points->states().knowsDistance());
    if (!repeats.obstacle.empty())
    {
        historyPlan_ += reuse ? ", since " + repeats.obstacle : "";
        return points;
    }
    if (!reuse)
    {
        const Index usual =
            repeats.first
            + (domain_.flow.constant() ? 4 : 2) * repeats.baseline;
        historyPlan_ += 3 * usual < 2 * repeats.nPulses() ? text(
                            "; numerics/history reuse would need only some ",
                            usual, " of its pulses")
                                                          : "";
        return points;
    }
    historyPlan_ =
        repeats.byPhase
            ? "played until it settles, then one beat is reused for all"
            : text(
                "played until it settles, then reused; it repeats every ",
                repeats.period, repeats.period > 1 ? " pulses" : " pulse");
    auto echo = std::make_unique<ReusingEcho>(
        domain_, std::move(points), std::move(repeats), samples);
    reusing_ = echo.get();
    return echo;
}

MeshSource::MeshSource(
    const Experiment& experiment, Backend& backend, const Communicator& ranks,
    bool isFirst, const char* called)
    : SignalSource(called, std::max(sizeOf(experiment.spins.coils), 1)),
      isFirst_(isFirst),
      domain_(experiment, backend, ranks),
      identity_(identityOf(domain_, experiment.spins)),
      playhead_{experiment.sequence},
      history_(makeHistory(experiment.spins)),
      echo_(makeEcho(experiment.spins)),
      costs_(*history_, *echo_, likelyEndOfHistory())
{
}

bool MeshSource::mayReuse() const
{
    return reusing_ && !reusing_->replaying();
}

void MeshSource::stateErrorOfBreathing(std::function<double(double)> error)
{
    if (reusing_)
    {
        reusing_->errorOfBreathing = std::move(error);
    }
}

bool MeshSource::replaying() const
{
    return reusing_ && reusing_->replaying();
}

double MeshSource::timeWorkedOut() const
{
    return std::max(
        replaying() ? reusing_->timeWorkedOut() : 0, playhead_.time());
}

double MeshSource::historyTime() const
{
    return replaying() ? reusing_->endOfHistory() : playhead_.time();
}

void MeshSource::step(double until)
{
    if (playhead_.reached(until))
    {
        return;
    }
    const double endOfHistory = reusing_ ? reusing_->endOfHistory() : unlimited;
    if (reusing_ && playhead_.reached(endOfHistory))
    {
        if (!reusing_->replaying())
        {
            synchronise();
        }
        reusing_->replay(playhead_, until);
        lastStep_ = {playhead_.progress.nSteps};
        return;
    }
    lastStep_ =
        history_->step(playhead_, std::min(until, endOfHistory), *echo_);
    lastStep_.number = ++playhead_.progress.nSteps;
}

double MeshSource::likelyEndOfHistory() const
{
    return reusing_
               ? reusing_->likelyEndOfHistory(playhead_.progress.clock.block)
               : domain_.sequence.duration();
}

SignalSource::Workload MeshSource::workload(double until) const
{
    const double duration = domain_.sequence.duration();
    const double end = likelyEndOfHistory();
    const auto ofReplayUpTo = [&](double time) {
        return time > end ? costs_.ofReplay * (time - end) / (duration - end)
                          : 0;
    };
    const auto ofRestUpTo = [&](double time)
    {
        return costs_.ofPlaying(std::min(time, end))
               + costs_.ofWriting * time / std::max(duration, timeTolerance);
    };

    until = std::clamp(until, 0.0, duration);
    const double workedOut = std::min(timeWorkedOut(), until);
    const double now = std::min(playhead_.time(), until);
    const double ofReplay = ofReplayUpTo(until) - ofReplayUpTo(workedOut);
    return {
        ofRestUpTo(now) + ofReplayUpTo(workedOut),
        ofRestUpTo(until) - ofRestUpTo(now) + ofReplay
            + (isFirst_
                   ? costs_.ofExport * until / std::max(duration, timeTolerance)
                   : 0),
        ofReplay};
}

SignalSource::Cost MeshSource::cost() const
{
    const Workload work = workload(unlimited);
    const Echo::Needs needs = echo_->needs();
    return {
        work.done + work.left, needs.kept + history_->bytesToCome(),
        needs.passing};
}

double MeshSource::timeReplay()
{
    return reusing_ ? reusing_->timeReplay() : 0;
}

std::string MeshSource::description() const
{
    return text(
        figure(domain_.measures.nCells), " cells, at most ",
        history_->maxStates(), " states of its own; echo ",
        echo_->description(), "; history ", historyPlan_);
}

} // namespace mri
