// SPDX-License-Identifier: GPL-3.0-or-later

#include "ReusingEcho.H"

namespace mri
{

//- A live flow has repeated itself if it departs by no more than this
constexpr double repeated = 5e-3;

ReusingEcho::ReusingEcho(
    const Domain& domain, std::unique_ptr<PointEcho> points, Repeats repeats,
    SampleQueue& queue)
    : domain_(domain),
      sequence_(domain.sequence),
      flow_(domain.flow),
      points_(std::move(points)),
      repeats_(std::move(repeats)),
      stored_(points_->engine().setting(), repeats_, points_->states()),
      replay_(repeats_, stored_, *points_, queue),
      probed_(repeats_.period, repeats_.byPhase)
{
    for (const Index block : points_->engine().probes.blocks())
    {
        probed_[repeats_.pulseAt(block) % repeats_.period] = true;
    }
}

void ReusingEcho::pulseBegins(const Playhead& playhead, const SettledView& view)
{
    const Index block = playhead.progress.clock.block;
    const Index pulse = repeats_.pulseAt(block);
    if (pulse == repeats_.first)
    {
        points_->beginRepeats(block);
    }
    points_->pulseBegins(playhead, view);
    if (pulse < repeats_.first || !repeats_.sampled[pulse % repeats_.period]
        || !stored_.wants(pulse))
    {
        return;
    }
    if (stored_.add(
            pulse,
            points_->remember(block, view, probed_[pulse % repeats_.period]))
        && pulse + 1 < repeats_.nPulses() && flow_.departure() <= repeated
        && !awaitsUsualBeat(pulse))
    {
        firstReplayed_ = pulse + 1;
    }
}

bool ReusingEcho::awaitsUsualBeat(Index pulse) const
{
    constexpr double worthwhile = 0.87;
    const Index first = pulse + 1 - repeats_.period;
    bool isBetterLater = false;
    for (Index wait = 1; repeats_.byPhase && wait <= 6
                         && pulse + 3 * repeats_.period < repeats_.nPulses();
         ++wait)
    {
        isBetterLater =
            isBetterLater
            || mismatchOfBeats(
                   domain_, repeats_, first + wait * repeats_.period / 4)
                   < worthwhile * mismatchOfBeats(domain_, repeats_, first)
                         - 1e-3;
    }
    return isBetterLater;
}

void ReusingEcho::replay(Playhead& playhead, double until)
{
    replaying_ = true;
    points_->rest();
    replay_.step(firstReplayed_, playhead, until);
}

void ReusingEcho::judge(Findings& findings) const
{
    findings.add(
        "history",
        replaying_ ? text(
            "played for ", firstReplayed_, " of ", repeats_.nPulses(),
            " pulses; M is that at ", endOfHistory(), " s")
                   : "played in full, since it had not settled");
    if (flow_.live() && flow_.departure() < unlimited)
    {
        findings.add(
            "live flow", "its last period was within "
                             + percent(flow_.departure())
                             + " of the one before");
    }
    ErrorProbes::Estimate own;
    own.reuse = replaying_ ? stored_.error() : 0;

    // Echoes of earlier pulses have a phase that follows each small change of
    // the velocity, so a stored history of another beat or breath has them
    // wrong
    const double ofEchoes = points_->engine().probes.shareOfEchoes();
    if (replaying_ && repeats_.byPhase)
    {
        own.beats = std::hypot(
            replay_.errorOfInterpolation, ofEchoes,
            stored_.swing()
                * mismatchOfBeats(
                    domain_, repeats_, firstReplayed_ - repeats_.period));
    }
    own.breathing =
        errorOfBreathing ? errorOfBreathing(own.beats > 0 ? 0 : ofEchoes) : 0;
    points_->judge(findings, own);
}

double ReusingEcho::likelyEndOfHistory(Index block) const
{
    const auto startOf = [this](Index pulse)
    {
        return pulse < repeats_.nPulses()
                   ? sequence_.startTime(repeats_.blocks[pulse])
                   : sequence_.duration();
    };
    if (const std::optional<Index> end =
            firstReplayed_ < 0 ? stored_.likelyEnd() : firstReplayed_)
    {
        return startOf(*end);
    }

    // Blood in a vessel settles in under two seconds
    constexpr double settling = 1.8;
    return std::max(
        {std::min(settling, sequence_.duration()),
         startOf(repeats_.first + 2 * repeats_.baseline),
         startOf(repeats_.pulseAt(block) + repeats_.baseline)});
}

Echo::Work ReusingEcho::work() const
{
    Work all = points_->work();
    all.nStored = repeats_.nSampled();
    all.nPlaces = replay_.nChunks() * repeats_.nSampled();
    return all;
}

Echo::Needs ReusingEcho::needs() const
{
    const double nStored =
        (repeats_.baseline + 2.0)
        * (StoredPeriod::nNumbers * points_->states().nPlaces() + 8);
    Needs all = points_->needs();
    const Needs replay = replay_.needs();
    all.kept += sizeof(float) * nStored + replay.kept;
    all.passing = std::max(all.passing, replay.passing);
    return all;
}

void ReusingEcho::transferPeriod(Record& record)
{
    Index nCells = points_->states().nPlaces();
    record.transfer(nCells);
    if (nCells != points_->states().nPlaces())
    {
        throw Error("its history was stored for other points. Put "
                    "numerics/pointsPerVoxel back");
    }
    record.transfer(
        firstReplayed_, replaying_ ? 0 : -1, repeats_.nPulses() - 1);
    if (record.reading() && flow_.live() && !replaying_)
    {
        // No checkpoint holds the flow's period, which must be seen again
        firstReplayed_ = -1;
    }
    stored_.transfer(record);
    replay_.transfer(record);
}

void ReusingEcho::transfer(Records& records)
{
    replaying_ = records.reading() ? records.has(replayRecord) : replaying_;
    records.transferIf(replaying_, replayRecord, [](Record& /*record*/) {});
    points_->transfer(records);
    records.transfer(
        {"storedPeriod"},
        [this](Record& record)
        {
            transferPeriod(record);
            stored_.transferChanges(record);
        });
    records.transferIf(
        repeats_.byPhase, {"interpolation"},
        [this](Record& record)
        { record.transfer(replay_.errorOfInterpolation); });
    records.transferIf(
        points_->states().check != nullptr, {"storedChecks"},
        [this](Record& record) { stored_.transferChecks(record); });
}

Index ReusingEcho::readReleased(Record& record, const Playhead& playhead)
{
    replaying_ = !record.exhausted() && record.peek() == releasedReplayMark;
    if (double mark = 0; replaying_)
    {
        record.transfer(mark);
    }
    const Index nOwed = points_->readReleased(record, playhead);

    // The record of a full history ends here, and some end before the changes
    if (!record.exhausted())
    {
        transferPeriod(record);
    }
    if (!record.exhausted())
    {
        stored_.transferChanges(record);
    }
    return nOwed;
}

} // namespace mri
