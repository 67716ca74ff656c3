// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshSource.H"
#include "ReusingEcho.H"

namespace mri
{

static void refuseReplayIf(bool cannotGoOn)
{
    if (cannotGoOn)
    {
        throw Error("the history was being reused. Put numerics/history and "
                    "numerics/echo back");
    }
}

void MeshSource::transfer(Records& records, ScanState& scan)
{
    refuseReplayIf(!reusing_ && records.has(ReusingEcho::replayRecord));
    records.transferIf(
        scan.nFurtherSources > 0, {"sources"},
        [&](Record& record) { record.transfer(scan.nFurtherSources); });
    const Records::Name terms{"terms"};
    const bool hasTerms = history_->state().hasGradientTerms();
    Record::require(!records.reading() || records.has(terms) == hasTerms);
    records.transferIf(
        hasTerms, terms,
        [this](Record& record) { history_->transferTerms(record); });

    // With no such record, the scan has had just the samples that have passed
    const double nPassed = playhead_.samplesPassed();
    if (records.reading())
    {
        samples.reset({}, nPassed);
    }
    records.transferIf(
        !samples.empty() || samples.nTaken() != nPassed, {"samples"},
        [this](Record& record)
        {
            std::vector<Complex> values = samples.waiting();
            double end =
                samples.nTaken() + 1.0 * sizeOf(values) / samples.nCoils();
            record.transfer(end);
            record.transferList(values);
            Record::require(sizeOf(values) % samples.nCoils() == 0);
            samples.reset(values, end);
        });
    history_->transfer(records);
    echo_->transfer(records);
}

void MeshSource::readReleased(CheckpointContents& contents, ScanState& scan)
{
    Record echo(std::move(contents.echo));
    refuseReplayIf(
        !reusing_ && !echo.exhausted()
        && echo.peek() == ReusingEcho::releasedReplayMark);

    // After the terms came the tissue's waiting samples, or the fluid's count
    // of further sources
    Record terms(std::move(contents.terms));
    history_->transferTerms(terms);
    std::vector<Complex> waiting;
    if (!isFirst_)
    {
        terms.transferList(waiting);
    }
    else if (!terms.exhausted())
    {
        terms.transfer(scan.nFurtherSources);
    }
    Record::require(
        terms.exhausted() && sizeOf(waiting) % samples.nCoils() == 0);
    const Index nOwed = echo_->readReleased(echo, playhead_);
    samples.reset(waiting, playhead_.samplesPassed() - nOwed);
}

void MeshSource::save(const std::string& path, const ScanState& scan)
{
    ScanState saved = scan;
    writeCheckpoint(
        path, identity_, {playhead_.progress, scan.signalBytes}, *history_,
        [&](Records& records) { transfer(records, saved); });
}

SignalSource::ScanState MeshSource::restore(const std::string& path)
{
    CheckpointContents contents = readCheckpoint(path, identity_, *history_);
    playhead_.progress = contents.progress;
    ScanState scan{contents.signalBytes};
    try
    {
        if (contents.records)
        {
            transfer(*contents.records, scan);
        }
        else
        {
            readReleased(contents, scan);
        }
    }
    catch (const Error& error)
    {
        refuseCheckpoint(path, error.what());
    }
    return scan;
}

} // namespace mri
