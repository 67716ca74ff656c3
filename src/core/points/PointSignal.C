// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointSignal.H"

#include "freePrecession.H"

#include <numeric>

namespace mri
{

PointSignal::PointSignal(
    const Domain& domain, FreePaths& paths, const PointSpins& spins, Index size,
    Index nCoilFields, Index mostChannels)
    : domain_(domain),
      paths_(paths),
      spins_(spins),
      receiver_(size, nCoilFields, domain.backend, domain.ranks),
      samples(mostChannels)
{
    std::vector<Index> rows(size);
    std::iota(rows.begin(), rows.end(), 0);
    m.reserve(mostChannels);
    while (sizeOf(m) < mostChannels)
    {
        m.emplace_back(domain.backend, rows, size, 1);
    }
}

void PointSignal::begin(Index pulseBlock)
{
    pulseBlock_ = pulseBlock;
    now_ = {pulseBlock, domain_.sequence[pulseBlock].pulse->end()};
    pulseEnd_ = domain_.sequence.startTime(pulseBlock) + now_.offset;
    paths_.restart();
}

double PointSignal::sincePulse(const Clock& clock) const
{
    return domain_.sequence.startTime(clock.block) + clock.offset - pulseEnd_;
}

void PointSignal::precessTo(const Clock& clock, const PointsView& points)
{
    // Spins pass their points at the middle of the segment
    const Twist twist = twistBetween(
        domain_.sequence, now_, clock,
        pulseEnd_ + paths_.middleOf(paths_.number()));
    Precess precess;
    precess.points = points;
    precess.dt = sincePulse(clock) - sincePulse(now_);
    precess.byPosition = twist.byPosition;
    precess.byVelocity = twist.byVelocity;
    now_ = clock;
    precess.decay = {points, precess.dt};
    for (Index channel = 0; channel < nChannels && precess.dt > 0; ++channel)
    {
        precess.field = m[channel].field();
        precess.carriers = m[channel].carriers();
        domain_.backend.run(precess, m[channel].nRows());
    }
}

void PointSignal::nextSegment(double flowTime)
{
    if (paths_.number() >= 0)
    {
        precessTo(
            clockAt(
                domain_.sequence, now_.block,
                pulseEnd_ + paths_.endOf(paths_.number())),
            spins_.on(paths_.segment()));
    }
    paths_.next(flowTime, pulseEnd_);
}

void PointSignal::take(const Sample& sample)
{
    samples[channel_].insert(
        samples[channel_].end(), sample.values, sample.values + sample.nCoils);
    if (channel_ == 0)
    {
        sink_->take(sample);
    }
}

Index PointSignal::endOnSegment(const Run& run) const
{
    const Readout& readout = *domain_.sequence[run.block].readout;
    Index last = run.first;
    while (last < run.last
           && covers(sincePulse({run.block, readout.sampleTime(last)})))
    {
        ++last;
    }
    return last;
}

Receiver::Moment PointSignal::approach(const Run& run, const PointsView& points)
{
    spins_.putCoils(paths_.segment(), receiver_.coils().data());
    if (now_.block < run.block)
    {
        precessTo({run.block, 0}, points);
    }
    return {
        domain_.sequence[run.block],
        domain_.sequence.startTime(run.block),
        run.k,
        run.readout,
        now_.offset,
        sincePulse(now_) - paths_.middleOf(paths_.number())};
}

void PointSignal::receive(Run& run, SampleSink& sink)
{
    const Index last = endOnSegment(run);
    for (std::vector<Complex>& ofChannel : samples)
    {
        ofChannel.clear();
    }
    if (last == run.first)
    {
        return;
    }

    const PointsView points = spins_.on(paths_.segment());
    const Receiver::Moment moment = approach(run, points);
    sink_ = &sink;
    for (channel_ = 0; channel_ < nChannels; ++channel_)
    {
        receiver_.receive(
            m[channel_], points, {paths_.segment().view().exitRate}, moment,
            run.first, last, *this);
    }
    run.first = last;
}

void PointSignal::startSeries(const Run& run, const Buffer<double>& numbers)
{
    const PointsView points = spins_.on(paths_.segment());
    const Receiver::Moment moment = approach(run, points);
    receiver_.startSeries(
        m[0], points, {paths_.segment().view().exitRate}, moment, run.first,
        numbers);
}

void PointSignal::transfer(Record& record, Index nCells)
{
    record.transfer(now_.block, pulseBlock_, domain_.sequence.size() - 1);
    record.transfer(now_.offset);
    paths_.transfer(record, nCells);
    for (Index channel = 0; channel < nChannels; ++channel)
    {
        const auto transferRows =
            [&](Index /*first*/, Index count, double* rows)
        {
            record.transfer(
                rows, static_cast<std::size_t>(count) * m[channel].width());
        };
        if (record.reading())
        {
            m[channel].writeRows(transferRows);
        }
        else
        {
            m[channel].readRows(transferRows);
        }
    }
}

} // namespace mri
