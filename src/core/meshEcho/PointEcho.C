// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointEcho.H"

#include "SequenceSummary.H"

namespace mri
{

std::unique_ptr<PointEcho> PointEcho::make(
    const History& history, const Spins& spins, SampleQueue& queue,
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
        domain, history.state().points.largestOmega,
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
    const Spins inRows = history.space().spinsInRows(spins);
    if (const char* reason = obstacleInMesh(domain, inRows))
    {
        return refuse(reason);
    }

    const std::vector<Bounds> bounds = cellBounds(domain, zone.axes);
    const Lattice lattice(domain, zone, bounds);
    if (lattice.box.empty())
    {
        return refuse("the pulses miss the mesh");
    }
    return std::unique_ptr<PointEcho>(new PointEcho(
        history, spins, queue,
        PointLayout(domain, inRows, bounds, zone, lattice)));
}

PointEcho::PointEcho(
    const History& history, const Spins& spins, SampleQueue& queue,
    const PointLayout& layout)
    : history_(history),
      sequence_(history.domain().sequence),
      queue_(queue),
      engine_(
          history.domain(),
          {history.state().points, history.state().dephasing.scales,
           history.state().maxGroups},
          layout),
      states_(history, layout, engine_),
      cells_(history, spins, queue),
      nSamplesOnCells_(
          SequenceSummary(sequence_).nSamples - layout.zone.nSamples)
{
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
        states_.take(request_->window, view);
    }
}

void PointEcho::stepPasses(
    const Playhead& playhead, const Step& step, double now, const Look& look)
{
    if (stage_ == Stage::idle || step.inPulse)
    {
        cells_.stepPasses(playhead, step, now, look);
    }
    if (stage_ == Stage::idle)
    {
        return;
    }

    // A live flow is known only within this step, so it must be taken now
    const EchoWindow& window = request_->window;
    const double stepEnd = playhead.blockStart() + step.end;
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
        engine_.play(states_, &*request_, 1);
    }
    stage_ = Stage::played;
}

std::string PointEcho::description() const
{
    return text(
        "on ", figure(engine_.nPoints()), " points", boxPlan_,
        nSamplesOnCells_ > 0 ? text(
            "; on cells for the ", figure(nSamplesOnCells_),
            " samples before the first pulse or during one")
                             : "");
}

void PointEcho::judge(Findings& findings, double reuseError) const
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
    error->reuse = reuseError;
    const auto rough = [](double share)
    { return text(std::fixed, std::setprecision(1), 100 * share, " %"); };
    findings.add(
        "error of the signal",
        text(
            "about ", rough(error->total()), ": mesh ", rough(error->mesh),
            ", points ", rough(error->points), ", states ",
            rough(error->states),
            reuseError > 0 ? ", reuse " + rough(reuseError) : ""));

    constexpr double limit = 0.03;
    if (error->total() <= limit)
    {
        return;
    }
    const Numerics& numerics = history_.domain().numerics;
    const double notable = limit / std::sqrt(3);
    std::string remedies;
    if (error->mesh > notable)
    {
        remedies +=
            numerics.smears() && history_.domain().flowing()
                ? " Use scheme linearUpwind, or finer cells around the slice."
                : " Use finer cells around the slice, above all at its walls.";
    }
    if (error->points > notable)
    {
        remedies += text(
            " Raise numerics/pointsPerVoxel to ", 4 * numerics.pointsPerVoxel,
            '.');
    }
    if (error->states > notable)
    {
        remedies += " Raise numerics/maxStates.";
    }
    if (reuseError > notable)
    {
        remedies += " Set numerics/history to full.";
    }
    findings.warn(
        "about ", rough(error->total()),
        " of the signal is the simulation's error, not the scanner's.",
        remedies);
}

Echo::Work PointEcho::work() const
{
    const PointSetting& setting = engine_.setting();
    return {
        engine_.nPoints(), history_.domain().ranks.sumOf(states_.nCells()),
        std::ceil(setting.zone.longestWindow / setting.flow.segmentTime) + 2};
}

Echo::Needs PointEcho::needs() const
{
    // A window's samples are held in the queue too
    const double nSamples = engine_.setting().zone.mostSamplesInWindow;
    return {
        engine_.bytesToCome() + 2.0 * sizeof(Complex) * nSamples * nCoils(),
        engine_.passingBytes(nSamples, false)};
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
        Index nCells = states_.nCells();
        record.transfer(nCells);
        if (nCells != states_.nCells())
        {
            throw Error("it was written in a pulse, with other points. Put "
                        "numerics/pointsPerVoxel back");
        }
        states_.transfer(record, block);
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
