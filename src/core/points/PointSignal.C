// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointSignal.H"

#include "ErrorProbes.H"
#include "freePrecession.H"
#include "numbersBelow.H"

namespace mri
{
namespace
{

//- Adds each sample to the next of some values
class AddingSink : public SampleSink
{
    Complex* next_;

public:
    explicit AddingSink(Complex* values) : next_(values) {}

    void take(const Sample& sample) override
    {
        next_ = std::transform(
            sample.values, sample.values + sample.nCoils, next_, next_,
            std::plus<>());
    }
};

} // namespace

PointSignal::PointSignal(
    const PointSetting& setting, FreePaths& paths, const PointSpins& spins,
    PointDephasing& dephasing, Index size)
    : domain_(setting.domain),
      paths_(paths),
      spins_(spins),
      dephasing_(dephasing),
      receiver_(
          size, sizeOf(setting.boxes.spins.coils), domain_.backend, alone_)
{
    const std::vector<Index> rows = numbersBelow(size);
    const Index most =
        ErrorProbes::channelsOfProbe(domain_.numerics.checksHistory);
    m.reserve(most);
    while (sizeOf(m) < most)
    {
        m.emplace_back(domain_.backend, rows, size, setting.maxGroups);
    }
    if (dephasing.acts() || domain_.stray.acts())
    {
        receiver_.terms.emplace(
            domain_.sequence, domain_.stray, setting.reach, unlimited);
    }
}

Clock PointSignal::strayReached() const
{
    const Clock end{pulseBlock_, domain_.sequence[pulseBlock_].pulse->end()};
    return end < now ? now : pulseCentre(domain_.sequence, pulseBlock_);
}

void PointSignal::begin(Index pulseBlock, Index channelsInUse, Index nGroups)
{
    nChannels = channelsInUse;
    for (Envelopes& channel : m)
    {
        if (channel.nGroups() != nGroups)
        {
            channel.setCarriers(std::vector<Vec3>(nGroups));
        }
    }
    pulseBlock_ = pulseBlock;
    now = {pulseBlock, domain_.sequence[pulseBlock].pulse->end()};
    pulseEnd_ = domain_.sequence.startTime(pulseBlock) + now.offset;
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
        domain_.sequence, now, clock,
        pulseEnd_ + paths_.middleOf(paths_.number()));
    Precess precess;
    precess.points = points;
    precess.dt = sincePulse(clock) - sincePulse(now);
    precess.byPosition = twist.byPosition;
    precess.byVelocity = twist.byVelocity;
    precess.strays = domain_.stray.acts() && now < clock;
    precess.stray = domain_.stray.between(
        strayReached(), clock, pulseEnd_ + paths_.middleOf(paths_.number()));
    if (dephasing_.acts())
    {
        dephasing_.ofGroups.advance(clock);
    }
    now = clock;
    for (Index channel = 0; channel < nChannels; ++channel)
    {
        mri::precess(m[channel], precess, m[channel].nRows(), domain_.backend);
    }
}

void PointSignal::nextSegment()
{
    if (paths_.number() >= 0)
    {
        precessTo(
            clockAt(
                domain_.sequence, now.block,
                pulseEnd_ + paths_.endOf(paths_.number())),
            spins_.on(paths_.segment()));
    }
    paths_.next();
    dephasing_.enter(
        paths_.segment(),
        {paths_.endOf(paths_.number() - 1), paths_.endOf(paths_.number())});
}

PointSignal::Run PointSignal::reach(Index block, Index first, Index last)
{
    const Readout& readout = *domain_.sequence[block].readout;
    const auto isCovered = [&](Index sample) {
        return covers(sincePulse({block, readout.sampleTime(sample)}));
    };
    while (!isCovered(first))
    {
        nextSegment();
    }
    Run run{block, first, 1};
    while (first + run.count < last && isCovered(first + run.count))
    {
        ++run.count;
    }
    return run;
}

Receiver::Moment PointSignal::approach(Index block, const PointsView& points)
{
    spins_.putCoils(paths_.segment(), receiver_.coils().data());
    if (now.block < block)
    {
        precessTo({block, 0}, points);
    }

    // Only the samples' values are used, so k and the readout's number are not
    return {
        domain_.sequence[block],
        domain_.sequence.startTime(block),
        {},
        0,
        now.offset,
        sincePulse(now) - paths_.middleOf(paths_.number()),
        {block, strayReached(), pulseEnd_ + paths_.middleOf(paths_.number()),
         dephasing_.acts() ? &dephasing_.ofGroups : nullptr}};
}

void PointSignal::receive(const Run& run, Complex* values, std::size_t stride)
{
    const PointsView points = dephasing_.on(paths_.segment());
    const Receiver::Moment moment = approach(run.block, points);
    for (Index channel = 0; channel < nChannels; ++channel)
    {
        AddingSink sink(values + channel * stride);
        receiver_.receive(
            m[channel], points, {paths_.segment().view().exitRate}, moment,
            run.first, run.first + run.count, sink);
    }
}

Index PointSignal::startSeries(const Run& run, const Buffer<double>& numbers)
{
    const PointsView points = dephasing_.on(paths_.segment());
    const Receiver::Moment moment = approach(run.block, points);
    return receiver_.startSeries(
        m[0], points, {paths_.segment().view().exitRate}, moment, run.first,
        run.count, numbers);
}

} // namespace mri
