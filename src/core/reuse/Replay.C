// SPDX-License-Identifier: GPL-3.0-or-later

#include "Replay.H"

#include "LineLikeness.H"

namespace mri
{

//- Each takes 16 bytes
constexpr std::size_t valuesInAChunk = 2e7;

//- Fewer lines are as fast one by one
constexpr Index fewestInABundle = 6;

Replay::Replay(
    const Domain& domain, const Repeats& repeats, const StoredPeriod& stored,
    PointEngine& engine, SampleSink& sink)
    : domain_(domain),
      repeats_(repeats),
      stored_(stored),
      engine_(engine),
      sink_(sink),
      bundles_(domain, engine)
{
}

void Replay::openChunk(Index firstPulse)
{
    begin_ = firstPulse;
    offsets_.assign(1, 0);
    for (end_ = begin_;
         end_ < repeats_.nPulses() && offsets_.back() < valuesInAChunk; ++end_)
    {
        for (Index block = repeats_.blocks[end_];
             block < repeats_.blocks[end_ + 1]; ++block)
        {
            const std::optional<Readout>& readout =
                domain_.sequence[block].readout;
            const std::size_t nSamples = readout ? readout->nSamples : 0;
            offsets_.push_back(
                offsets_.back() + nSamples * engine_.signal.nCoils());
        }
    }
    values_ = std::vector<Complex>();
    values_.resize(offsets_.back());
    place_ = 0;
}

double Replay::nValues() const
{
    const Sequence& sequence = domain_.sequence;
    double nSamples = 0;
    for (Index block = 0; block < sequence.size(); ++block)
    {
        nSamples +=
            sequence[block].readout ? sequence[block].readout->nSamples : 0;
    }
    return nSamples * engine_.signal.nCoils();
}

double Replay::timeWorkedOut() const
{
    const double begin = domain_.sequence.startTime(repeats_.blocks[begin_]);
    const double end = end_ < repeats_.nPulses()
                           ? domain_.sequence.startTime(repeats_.blocks[end_])
                           : domain_.sequence.duration();
    return begin + (end - begin) * place_ / repeats_.period;
}

double Replay::nChunks() const
{
    return std::ceil(nValues() / valuesInAChunk);
}

Echo::Needs Replay::needs() const
{
    const Sequence& sequence = domain_.sequence;
    const double nCoils = engine_.signal.nCoils();
    const double inChunk = std::min(nValues(), 1.01 * valuesInAChunk);

    // A bundle's samples are held twice. Its grid has two nodes a voxel on each
    // axis, and a margin.
    const Vec3 nodes = cmptMag(engine_.axes * domain_.measures.reach);
    const double nNodes = (4 * nodes.y * engine_.detail.y / pi + 8)
                          * (4 * nodes.z * engine_.detail.z / pi + 8);
    const auto nSampled = static_cast<double>(
        std::count(repeats_.sampled.begin(), repeats_.sampled.end(), true));
    const double ofPoint = 48 * sizeof(double) + 2 * nCoils * sizeof(double);
    return {
        engine_.flow.bytesToBlendFits() + sizeof(Complex) * inChunk
            + 3.0 * sizeof(std::size_t) * sequence.size(),
        ofPoint * engine_.tracer.size()
            + sizeof(Complex)
                  * (2 * inChunk / std::max(nSampled, 1.0)
                     + BundleSignal::mostAtOnce * nCoils * nNodes),
        0};
}

Complex* Replay::valuesOf(Index block)
{
    return values_.data() + offsets_[block - repeats_.blocks[begin_]];
}

void Replay::take(const Sample& sample)
{
    std::copy_n(
        sample.values, sample.nCoils,
        valuesOf(sample.readout)
            + std::ptrdiff_t{sample.sample} * sample.nCoils);
}

void Replay::step(Index firstPulse, Playhead& playhead, double until)
{
    engine_.flow.blendFits();
    while (repeats_.pulseAt(playhead.progress.clock.block) >= end_)
    {
        openChunk(std::max(end_, firstPulse));
    }
    if (place_ < repeats_.period)
    {
        workOut(place_++);
        counted_ = std::max(counted_, {begin_, place_});
        return;
    }
    handOn(playhead, until);
}

void Replay::workOut(Index place)
{
    const Sequence& sequence = domain_.sequence;
    std::vector<Line> lines;
    std::vector<Index> alone;
    for (Index pulse = begin_ + place; pulse < end_; pulse += repeats_.period)
    {
        const Index block = repeats_.blocks[pulse];
        const Index next = repeats_.blocks[pulse + 1];
        if (valuesOf(block) == valuesOf(next))
        {
            continue;
        }
        const std::optional<Line> line = Line::of(sequence, block, next);
        if (line && engine_.probes.channelsAfter(block) == 1)
        {
            lines.push_back(*line);
        }
        else
        {
            alone.push_back(pulse);
        }
    }
    if (lines.empty() && alone.empty())
    {
        return;
    }

    const Index first = repeats_.blocks[begin_ + place];
    const Pulse& pulse = *sequence[first].pulse;
    for (Index n = 0; n < engine_.responses.nSegments(pulse); ++n)
    {
        const Interval segment = engine_.responses.segmentOf(first, n);
        engine_.flow.capture(segment.middle(), segment, n);
    }
    const double start = sequence.startTime(first);
    engine_.dephasing.capture(start + pulse.delay + 4 * timeTolerance);
    engine_.flow.placeSeeds(
        start + pulse.end() - 4 * timeTolerance, engine_.fit);
    const PulseResponses::Response& response =
        engine_.responses.of(sequence[first], stored_.like(begin_ + place).lag);

    const bool counts = std::array{begin_, place} >= counted_;
    for (std::vector<Line>& alike : linesAlikeInTerms(domain_, engine_, lines))
    {
        while (!alike.empty())
        {
            const LineBundle bundle(sequence, alike, domain_.peakSpeed());
            if (sizeOf(bundle.lines) >= fewestInABundle)
            {
                playBundle(bundle, response, counts);
                continue;
            }
            for (const Line& line : bundle.lines)
            {
                alone.push_back(repeats_.pulseAt(line.pulseBlock));
            }
        }
    }
    for (const Index each : alone)
    {
        playAlone(each, response, counts);
    }
}

void Replay::excite(
    const EchoWindow& window, const PulseResponses::Response& response)
{
    const Block& block = domain_.sequence[window.block];
    const Interval segment = engine_.responses.segmentOf(window.block, 0);
    engine_.flow.capture(segment.middle(), segment, 0);
    engine_.flow.use(0);
    engine_.excitation.recall(
        block, stored_.like(repeats_.pulseAt(window.block)));
    engine_.excite(window, response);
}

void Replay::playAlone(
    Index pulse, const PulseResponses::Response& response, bool counts)
{
    const EchoWindow window(domain_.sequence, repeats_.blocks[pulse]);
    excite(window, response);
    PointSignal& signal = engine_.signal;
    for (Index block = window.block; block < repeats_.blocks[pulse + 1];
         ++block)
    {
        const std::optional<Readout>& readout = domain_.sequence[block].readout;
        for (PointSignal::Run run{
                 block, 0, readout ? readout->nSamples : 0, block, {}};
             run.first < run.last;)
        {
            if (signal.endOnSegment(run) == run.first)
            {
                signal.nextSegment(signal.nextFlowTime(window.length));
                continue;
            }
            signal.receive(run, *this);
            if (counts)
            {
                engine_.probes.add(window.block, signal.samples);
            }
        }
    }
}

void Replay::playBundle(
    const LineBundle& bundle, const PulseResponses::Response& response,
    bool counts)
{
    const Sequence& sequence = domain_.sequence;
    const EchoWindow window(sequence, bundle.lines.front().pulseBlock);
    excite(window, response);
    const Eigen::MatrixXcd samples = bundles_.take(bundle, window.length);
    engine_.probes.addPower(counts ? samples.squaredNorm() : 0);

    const Index nCoils = engine_.signal.nCoils();
    for (Index n = 0; n < sizeOf(bundle.lines); ++n)
    {
        const Line& line = bundle.lines[n];
        const Readout& readout = *sequence[line.readoutBlock].readout;
        const double phase = sequence[line.pulseBlock].pulse->phase
                             - sequence[window.block].pulse->phase;
        Complex* const values = valuesOf(line.readoutBlock);
        for (Index sample = 0; sample < readout.nSamples; ++sample)
        {
            const Complex turn =
                std::polar(1.0, phase - readout.receiverPhase(sample));
            for (Index row = sample * nCoils; row < (sample + 1) * nCoils;
                 ++row)
            {
                values[row] = turn * samples(row, n);
            }
        }
    }
}

void Replay::handOn(Playhead& playhead, double until)
{
    // A step is short, so that the run can be stopped between two
    constexpr Index blocksInAStep = 2000;
    const Progress& progress = playhead.progress;
    const Index last =
        std::min(progress.clock.block + blocksInAStep, repeats_.blocks[end_]);
    const Index nCoils = engine_.signal.nCoils();
    while (progress.clock.block < last && !playhead.reached(until))
    {
        const Block& block = playhead.block();
        const double left = until - playhead.blockStart();
        const Step step{
            progress.clock.block, progress.clock.offset,
            left < block.duration - 2 * timeTolerance ? left : block.duration};
        const std::optional<Readout>& readout = block.readout;
        for (Index sample = readout ? readout->samplesUpTo(step.begin) : 0;
             readout && sample < readout->samplesUpTo(step.end); ++sample)
        {
            const double time = readout->sampleTime(sample);
            sink_.take(
                {playhead.blockStart() + time, progress.nReadouts, sample,
                 block.k(progress.k, time),
                 valuesOf(step.block) + std::ptrdiff_t{sample} * nCoils, nCoils,
                 &*readout});
        }
        playhead.pass(step);
    }
}

} // namespace mri
