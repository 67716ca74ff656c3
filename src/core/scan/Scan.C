// SPDX-License-Identifier: GPL-3.0-or-later

#include "Scan.H"

#include "ReusingEcho.H"

#include <filesystem>

namespace mri
{

std::unique_ptr<Echo> Scan::makeEcho(const Spins& spins)
{
    const bool reuse = domain_.numerics.history == HistoryPlay::reuse;
    historyPlan_ = "played in full";
    SampleSink& sink = *this;
    std::string obstacle;
    std::unique_ptr<PointEcho> points =
        domain_.numerics.echo == EchoOn::points
            ? PointEcho::make(history_, spins, sink, obstacle)
            : nullptr;
    if (!points)
    {
        historyPlan_ += reuse ? ", since the echo is on cells" : "";
        return std::make_unique<CellEcho>(history_, spins, sink, obstacle);
    }

    Repeats repeats(domain_, points->engine());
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
    historyPlan_ = text(
        "played until it settles, then reused; it repeats every ",
        repeats.period, repeats.period > 1 ? " pulses" : " pulse");
    auto echo = std::make_unique<ReusingEcho>(
        domain_, std::move(points), std::move(repeats), sink);
    reusing_ = echo.get();
    return echo;
}

Scan::Scan(
    const Experiment& experiment, Backend& backend, const Communicator& ranks,
    const Noise& noise)
    : domain_(experiment, backend, ranks),
      identity_(identityOf(domain_, experiment.spins)),
      playhead_{experiment.sequence},
      history_(domain_, experiment.spins),
      echo_(makeEcho(experiment.spins)),
      noise_(noise),
      received_(echo_->nCoils())
{
}

bool Scan::mayReuse() const
{
    return reusing_ && !reusing_->replaying();
}

bool Scan::replaying() const
{
    return reusing_ && reusing_->replaying();
}

double Scan::timeWorkedOut() const
{
    return replaying() ? std::max(reusing_->timeWorkedOut(), time()) : time();
}

double Scan::historyTime() const
{
    return replaying() ? reusing_->endOfHistory() : time();
}

void Scan::add(const Experiment& still)
{
    parts_.push_back(
        std::make_unique<Scan>(still, domain_.backend, domain_.ranks));
    parts_.back()->isPart_ = true;
}

void Scan::addNextSample(Complex* values, double until)
{
    // Only a live flow is not known beyond that time
    until = domain_.flow.live() ? until : unlimited;
    while (waiting_.empty())
    {
        if (reached(until))
        {
            throw Error(
                "the tissue has no sample for the blood's at ", time(),
                " s. Use 'echo cells;' in numerics");
        }
        stepAlone(until);
    }
    for (Index coil = 0; coil < echo_->nCoils(); ++coil)
    {
        values[coil] += waiting_.front();
        waiting_.pop_front();
    }
}

void Scan::take(const Sample& sample)
{
    if (isPart_)
    {
        waiting_.insert(
            waiting_.end(), sample.values, sample.values + sample.nCoils);
        return;
    }
    std::copy_n(sample.values, sample.nCoils, received_.begin());
    for (const std::unique_ptr<Scan>& part : parts_)
    {
        part->addNextSample(received_.data(), partsLimit_);
    }
    for (Index coil = 0; noise_.sigma > 0 && coil < sample.nCoils; ++coil)
    {
        received_[coil] +=
            noise_.sigma
            * noiseOf(noise_.seed, sample.readout, sample.sample, coil);
    }
    Sample noisy = sample;
    noisy.values = received_.data();
    if (signalFile_)
    {
        signalFile_->take(noisy);
    }
    if (sink_)
    {
        sink_->take(noisy);
    }
}

void Scan::record(
    const std::string& signalPath, std::uint64_t keptBytes,
    const std::string& stepsPath)
{
    signalFile_ = std::make_unique<SignalFile>(signalPath, keptBytes);
    if (history_.integrator().findsItsSteps())
    {
        stepFile_ = std::make_unique<StepHistory>(stepsPath, progress().nSteps);
    }
    else
    {
        std::filesystem::remove(stepsPath);
    }
}

std::uint64_t Scan::commit()
{
    if (stepFile_)
    {
        stepFile_->flush();
    }
    return signalFile_ ? signalFile_->commit() : 0;
}

void Scan::step(double until)
{
    partsLimit_ = until;
    stepAlone(until);
    for (const std::unique_ptr<Scan>& part : parts_)
    {
        while (!part->reached(time()))
        {
            part->stepAlone(part->domain_.flow.live() ? until : unlimited);
        }
    }
}

void Scan::transferTerms(Record& record)
{
    history_.transferTerms(record);
    Index count = sizeOf(waiting_);
    if (isPart_)
    {
        record.transfer(count, 0, 2'000'000'000);
        Record::require(
            count % echo_->nCoils() == 0
            && (!record.reading() || 2L * count <= sizeOf(record.numbers())));
        waiting_.resize(count);
    }
    for (Complex& value : waiting_)
    {
        std::array parts{value.real(), value.imag()};
        record.transfer(parts.data(), parts.size());
        value = {parts[0], parts[1]};
    }

    // So that a scan with other parts cannot resume from it
    if (Index nParts = sizeOf(parts_); nParts > 0)
    {
        record.transfer(nParts, nParts, nParts);
    }
    if (record.reading() && !record.exhausted())
    {
        throw Error("its tissue had states of its own. Put tissue/maxStates "
                    "and numerics/maxStates back");
    }
}

void Scan::stepAlone(double until)
{
    if (reached(until))
    {
        return;
    }
    const double endOfHistory = reusing_ ? reusing_->endOfHistory() : unlimited;
    if (reusing_ && reached(endOfHistory))
    {
        if (!reusing_->replaying())
        {
            synchronise();
        }
        reusing_->replay(playhead_, until);
        lastStep_ = {progress().nSteps};
        return;
    }
    lastStep_ = history_.step(playhead_, std::min(until, endOfHistory), *echo_);
    lastStep_.number = ++playhead_.progress.nSteps;
    if (stepFile_)
    {
        stepFile_->add(time(), lastStep_);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): a part has no parts
void Scan::save(const std::string& path, std::uint64_t signalBytes)
{
    // The parts come first, so the scan's checkpoint vouches for theirs
    for (std::size_t n = 0; n < parts_.size(); ++n)
    {
        parts_[n]->save(pathOfPart(path, n), 0);
    }

    // This settles the terms, before they are recorded
    history_.save();
    Record terms;
    transferTerms(terms);
    Record record;
    record.reserve(static_cast<std::size_t>(echo_->needs().nNumbers));
    echo_->transfer(record);
    writeCheckpoint(
        path, identity_,
        {progress(), signalBytes, record.release(), terms.release()}, history_);
}

// NOLINTNEXTLINE(misc-no-recursion): a part has no parts
std::uint64_t Scan::restore(const std::string& path)
{
    Bookmark bookmark = readCheckpoint(path, identity_, history_);
    try
    {
        if (!reusing_ && !bookmark.echo.empty()
            && bookmark.echo.front() == ReusingEcho::replayMark)
        {
            throw Error("the history was being reused. Put numerics/history "
                        "and numerics/echo back");
        }
        Record terms(std::move(bookmark.terms));
        transferTerms(terms);
        Record record(std::move(bookmark.echo));
        echo_->transfer(record);
    }
    catch (const Error& error)
    {
        throw Error(
            "checkpoint ", path, " cannot be resumed: ", error.what(),
            ", or start again with startFrom startTime");
    }
    playhead_.progress = bookmark.progress;
    for (std::size_t n = 0; n < parts_.size(); ++n)
    {
        parts_[n]->restore(pathOfPart(path, n));
    }
    return bookmark.signalBytes;
}

} // namespace mri
