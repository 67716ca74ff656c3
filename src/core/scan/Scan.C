// SPDX-License-Identifier: GPL-3.0-or-later

#include "Scan.H"

#include "PointEcho.H"

#include <filesystem>

namespace mri
{

static std::unique_ptr<Echo>
makeEcho(History& history, const Spins& spins, SampleSink& sink)
{
    std::string obstacle;
    std::unique_ptr<Echo> echo =
        history.domain().numerics.echo == EchoOn::points
            ? PointEcho::make(history, spins, sink, obstacle)
            : nullptr;
    return echo ? std::move(echo)
                : std::make_unique<CellEcho>(history, spins, sink, obstacle);
}

Scan::Scan(
    const Experiment& experiment, Backend& backend, const Communicator& ranks,
    const Noise& noise)
    : domain_(experiment, backend, ranks),
      identity_(identityOf(domain_, experiment.spins)),
      playhead_{experiment.sequence},
      history_(domain_, experiment.spins),
      echo_(makeEcho(history_, experiment.spins, *this)),
      noise_(noise),
      received_(echo_->nCoils())
{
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
    lastStep_ = history_.step(playhead_, until, *echo_);
    lastStep_.number = ++playhead_.progress.nSteps;
    if (stepFile_)
    {
        stepFile_->add(time(), lastStep_);
    }
}

void Scan::save(const std::string& path, std::uint64_t signalBytes)
{
    Record record;
    echo_->transfer(record);
    writeCheckpoint(
        path, identity_, {progress(), signalBytes, record.numbers()}, history_);
}

std::uint64_t Scan::restore(const std::string& path)
{
    const Bookmark bookmark = readCheckpoint(path, identity_, history_);
    try
    {
        Record record(bookmark.echo);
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
