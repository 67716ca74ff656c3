// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointSignal.H"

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

Clock PointSignal::clockAt(double time) const
{
    Index block = now_.block;
    while (block + 1 < domain_.sequence.size()
           && sincePulse({block + 1, 0}) < time)
    {
        ++block;
    }
    return {block, time - sincePulse({block, 0})};
}

void PointSignal::precessTo(const Clock& clock, const PointsView& points)
{
    Precess precess;
    precess.points = points;
    for (Index n = now_.block; n <= clock.block; ++n)
    {
        const Block& block = domain_.sequence[n];
        const double begin = n == now_.block ? now_.offset : 0;
        const double end = n == clock.block ? clock.offset : block.duration;

        // Spins pass their points at the middle of the segment
        const Vec3 winding = block.winding(end) - block.winding(begin);
        const double sincePassing =
            sincePulse({n, end}) - paths_.middleOf(paths_.number());
        precess.dt += end - begin;
        precess.byPosition += -winding;
        precess.byVelocity +=
            block.windingIntegral(begin, end) - sincePassing * winding;
    }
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
            clockAt(paths_.endOf(paths_.number())),
            spins_.on(paths_.segment()));
    }
    paths_.next(flowTime);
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

void PointSignal::receive(Run& run, SampleSink& sink)
{
    const Block& block = domain_.sequence[run.block];
    Index last = run.first;
    while (last < run.last
           && covers(sincePulse({run.block, block.readout->sampleTime(last)})))
    {
        ++last;
    }
    for (std::vector<Complex>& ofChannel : samples)
    {
        ofChannel.clear();
    }
    if (last == run.first)
    {
        return;
    }

    const PointsView points = spins_.on(paths_.segment());
    spins_.putCoils(paths_.segment(), receiver_.coils());
    if (now_.block < run.block)
    {
        precessTo({run.block, 0}, points);
    }
    const Receiver::Moment moment{
        block,       domain_.sequence.startTime(run.block),
        run.k,       run.readout,
        now_.offset, sincePulse(now_) - paths_.middleOf(paths_.number())};
    sink_ = &sink;
    for (channel_ = 0; channel_ < nChannels; ++channel_)
    {
        receiver_.receive(
            m[channel_], points, {paths_.segment().view().exitRate}, moment,
            run.first, last, *this);
    }
    run.first = last;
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
