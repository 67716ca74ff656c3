// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointEcho.H"

#include "CellEcho.H"
#include "MeshStates.H"
#include "PathHistory.H"
#include "SequenceSummary.H"
#include "SilentEcho.H"
#include "statedError.H"

namespace mri
{
namespace
{

std::unique_ptr<HistoryStates>
statesOf(History& history, const PointLayout& layout, const PointEngine& engine)
{
    if (auto* const paths = dynamic_cast<PathHistory*>(&history))
    {
        return std::make_unique<SeedStates>(paths->spins(), layout, engine);
    }
    return std::make_unique<MeshStates>(
        dynamic_cast<MeshHistory&>(history), layout, engine);
}

} // namespace

std::unique_ptr<Echo> echoWithoutPoints(
    const History& history, const Spins& spins, SampleQueue& queue,
    const std::string& obstacle)
{
    // Paths are not taken for a scan whose other samples could hold a signal
    if (const auto* const mesh = dynamic_cast<const MeshHistory*>(&history))
    {
        return std::make_unique<CellEcho>(*mesh, spins, queue, obstacle);
    }
    return std::make_unique<SilentEcho>(queue, obstacle);
}

std::unique_ptr<PointEcho> PointEcho::make(
    History& history, const Spins& spins, SampleQueue& queue,
    std::string& obstacle)
{
    const Domain& domain = history.domain();
    const auto refuse = [&obstacle](const char* reason)
    {
        obstacle = reason;
        return nullptr;
    };
    if (const char* reason = history.state().frame.obstacleToPoints())
    {
        return refuse(reason);
    }
    const auto isTransverse = [](const Vec3& M)
    { return M.x != 0 || M.y != 0; };
    const SignalZone zone(
        domain, history.state().extremes.largestOmega,
        domain.ranks.maxOf(std::any_of(
            spins.initial.begin(), spins.initial.end(), isTransverse))
            > 0);
    if (zone.nSamples == 0)
    {
        return refuse("no sample follows a pulse");
    }

    // Cells are then as good as points, and exact where no gradient acts
    constexpr double manyCells = 5;
    if (!domain.flowing()
        && cmptMax(manyCells * zone.detail, zone.cellBand) == zone.cellBand)
    {
        return refuse("nothing flows, and the cells are far finer than the "
                      "voxel and the slice");
    }
    const Spins inRows = spins.ofCells(domain.mesh.original());
    if (const char* reason = obstacleInMesh(domain, inRows))
    {
        return refuse(reason);
    }

    const std::vector<Bounds> bounds = cellBounds(domain, zone.axes);
    const Lattice lattice(domain, zone, bounds, history.isOnMesh());
    if (lattice.box.empty())
    {
        return refuse("the pulses miss the mesh");
    }
    return std::unique_ptr<PointEcho>(new PointEcho(
        history, spins, queue,
        PointLayout(
            domain, inRows, bounds, zone, lattice, history.isOnMesh())));
}

PointEcho::PointEcho(
    History& history, const Spins& spins, SampleQueue& queue,
    const PointLayout& layout)
    : history_(history),
      sequence_(history.domain().sequence),
      queue_(queue),
      engine_(
          history.domain(),
          {history.state().extremes, history.state().dephasing.scales,
           history.state().maxGroups, !history.isOnMesh()},
          layout),
      states_(statesOf(history, layout, engine_)),
      rest_(echoWithoutPoints(history, spins, queue, "")),
      check_(HistoryCheck::make(
          history, spins, layout, engine_, obstacleToCheck_)),
      nSamplesOnCells_(
          SequenceSummary(sequence_).nSamples - layout.zone.nSamples)
{
    states_->check = check_.get();
    const Communicator& ranks = history.domain().ranks;
    const double nBoxes = ranks.maxOf(layout.boxes.size());
    if (layout.grid.edge > 0)
    {
        boxPlan_ = text(
            ", in ", figure(nBoxes), " boxes of up to ",
            figure(layout.grid.edge, 1e-3), " mm",
            ranks.size() > 1 ? " on a rank" : "");
    }
}

void PointEcho::open(Index block)
{
    request_ = {EchoWindow(sequence_, block)};
    stage_ = request_->window.kappas.empty() ? Stage::idle : Stage::waiting;
    engine_.flow().open(block, request_->window.length);
}

void PointEcho::pulseBegins(const Playhead& playhead, const SettledView& view)
{
    open(playhead.progress.clock.block);
    if (stage_ == Stage::waiting)
    {
        states_->take(request_->window, view);
    }
    if (check_)
    {
        check_->spins().beginPulse(request_->window.block);
    }
    if (checkWaits())
    {
        check_->take(request_->window);
    }
}

bool PointEcho::checkWaits() const
{
    return check_ && stage_ == Stage::waiting
           && engine_.probes.probes(request_->window.block);
}

void PointEcho::beginRepeats(Index block)
{
    states_->beginRepeats();
    if (check_)
    {
        check_->spins().beginPulse(block);
        check_->beginRepeats();
    }
}

HistoryStates::Memory
PointEcho::remember(Index block, const SettledView& view, bool withCheck)
{
    const EchoWindow window(sequence_, block);
    if (window.kappas.empty())
    {
        states_->take(window, view);
    }
    HistoryStates::Memory memory = states_->remember();
    if (check_ && withCheck)
    {
        if (!checkWaits())
        {
            check_->take(window);
        }
        memory.check = check_->rememberSample();
    }
    return memory;
}

void PointEcho::recall(HistoryStates::Memory memory)
{
    if (check_)
    {
        check_->recallSample(memory.check);
    }
    states_->recall(std::move(memory));
}

void PointEcho::stepPasses(
    const Playhead& playhead, const Step& step, double now, const Look& look)
{
    const double stepEnd = playhead.blockStart() + step.end;
    if (check_)
    {
        check_->spins().follow(stepEnd, false);
    }
    if (stage_ == Stage::idle || step.inPulse)
    {
        rest_->stepPasses(playhead, step, now, look);
    }
    if (stage_ == Stage::idle)
    {
        return;
    }

    // A live flow is known only within this step, so it must be taken now
    const EchoWindow& window = request_->window;
    const double pulseEnd = sequence_.startTime(window.block)
                            + sequence_[window.block].pulse->end();
    if (stage_ == Stage::waiting
        && engine_.flow().follow(
            history_.domain().flow.live() ? stepEnd : unlimited)
        && stepEnd > pulseEnd - 2 * timeTolerance)
    {
        play();
    }
    if (stage_ == Stage::played
        && stepEnd > pulseEnd + window.length + 2 * timeTolerance)
    {
        stage_ = Stage::idle;
    }
}

void PointEcho::play()
{
    const std::size_t nSamples = request_->window.kappas.size();
    if (inFlight_)
    {
        request_->values = queue_.extend(nSamples - inFlight_->nTaken);
        engine_.finish(*inFlight_, *request_);
        inFlight_.reset();
        releasedWindow_ = std::vector<double>();
    }
    else
    {
        request_->values = queue_.extend(nSamples);
        engine_.play(*states_, &*request_, 1);
    }
    stage_ = Stage::played;
}

std::string PointEcho::description() const
{
    return text(
        "on ", figure(engine_.nPoints()), " points", boxPlan_,
        nSamplesOnCells_ > 0 && history_.isOnMesh() ? text(
            "; on cells for the ", figure(nSamplesOnCells_),
            " samples before the first pulse or during one")
                                                    : "");
}

void PointEcho::judge(
    Findings& findings, const ErrorProbes::Estimate& ofReuse) const
{
    const StateRecord& states = history_.state().coherences.record;
    std::optional<ErrorProbes::Estimate> error =
        engine_.probes.estimate(states.share(states.foldedPower));
    if (!error)
    {
        findings.add(
            "error of the signal",
            "not estimated, since there is too little of it");
        return;
    }
    error->reuse = ofReuse.reuse;
    error->beats = ofReuse.beats;
    error->breathing = ofReuse.breathing;
    stateError(*error, history_, check_ != nullptr, findings);
    if (!obstacleToCheck_.empty())
    {
        findings.add(
            "history not checked", obstacleToCheck_
                                       + ", so the error may be far larger in "
                                         "an eddy or an unspoiled scan");
    }
}

Echo::Work PointEcho::work() const
{
    const PointSetting& setting = engine_.setting();
    Work all{
        engine_.nPoints(), history_.domain().ranks.sumOf(states_->nPlaces()),
        std::ceil(setting.zone.longestWindow / setting.flow.segmentTime) + 2};
    all.nGroups = setting.maxGroups;
    all.timeOfCheck = check_ ? check_->spins().coreTime(1) : 0;
    return all;
}

Echo::Needs PointEcho::needs() const
{
    // A window's samples are held in the queue too
    const double nSamples = engine_.setting().zone.mostSamplesInWindow;
    return {
        engine_.bytesToCome() + states_->bytesToCome()
            + (check_ ? check_->bytesToCome() : 0)
            + 2.0 * sizeof(Complex) * nSamples * nCoils(),
        std::max(
            {engine_.passingBytes(nSamples, false), states_->passingBytes(),
             check_ ? check_->passingBytes() : 0})};
}

void PointEcho::transfer(Records& records)
{
    // After a checkpoint of cells, those serve until the next pulse
    if (records.reading())
    {
        stage_ = Stage::idle;
        inFlight_.reset();
    }
    records.transfer(
        {"errorProbes"},
        [this](Record& record) { engine_.probes.transfer(record); });
    records.transferIf(
        stage_ != Stage::idle, windowRecord,
        [this](Record& record) { transferWindow(record); });
    transferCheck(records);
}

void PointEcho::dropCheck()
{
    obstacleToCheck_ =
        check_ ? "the run resumed from a checkpoint without this check"
               : obstacleToCheck_;
    check_.reset();
    states_->check = nullptr;
}

void PointEcho::transferCheck(Records& records)
{
    const Records::Name name{"historyCheck"};
    bool goesOn = check_ && (!records.reading() || records.has(name));
    if (goesOn)
    {
        records.transfer(
            name,
            [&](Record& record)
            {
                engine_.probes.transferChecks(record);
                goesOn = check_->transferSpins(record);
                if (goesOn && checkWaits())
                {
                    check_->transfer(record, request_->window.block);
                }
            });
    }
    if (!goesOn)
    {
        dropCheck();
    }
}

void PointEcho::transferWindow(Record& record)
{
    Index block = request_ ? request_->window.block : 0;
    bool isPlayed = stage_ == Stage::played;
    record.transfer(block, 0, sequence_.size() - 1);
    record.transfer(isPlayed);
    Record::require(sequence_[block].pulse.has_value());
    if (record.reading())
    {
        open(block);
        Record::require(stage_ == Stage::waiting);
        stage_ = isPlayed ? Stage::played : stage_;
    }
    if (isPlayed)
    {
        return;
    }

    record.transferList(releasedWindow_);
    if (releasedWindow_.empty())
    {
        Index nCells = states_->nPlaces();
        record.transfer(nCells);
        if (nCells != states_->nPlaces())
        {
            throw Error("it was written in a pulse, with other points. Put "
                        "numerics/pointsPerVoxel back");
        }
        states_->transfer(record, block);
    }
    else
    {
        if (record.reading())
        {
            Record released(releasedWindow_);
            readReleasedWindow(released, false);
        }
        record.transfer(inFlight_->nTaken, 0, sizeOf(request_->window.kappas));
    }
    if (history_.domain().flow.live())
    {
        engine_.flow().transfer(record);
    }
}

} // namespace mri
