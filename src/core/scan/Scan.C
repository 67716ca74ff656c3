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

void Scan::take(const Sample& sample)
{
    Sample noisy = sample;
    for (Index coil = 0; noise_.sigma > 0 && coil < sample.nCoils; ++coil)
    {
        received_[coil] =
            sample.values[coil]
            + noise_.sigma
                  * noiseOf(noise_.seed, sample.readout, sample.sample, coil);
        noisy.values = received_.data();
    }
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

void Scan::save(const std::string& path, std::uint64_t signalBytes)
{
    Record record;
    record.reserve(static_cast<std::size_t>(echo_->needs().nNumbers));
    echo_->transfer(record);
    writeCheckpoint(
        path, identity_, {progress(), signalBytes, record.release()}, history_);
}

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
    return bookmark.signalBytes;
}

} // namespace mri
