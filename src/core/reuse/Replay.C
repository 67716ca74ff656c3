// SPDX-License-Identifier: GPL-3.0-or-later

#include "Replay.H"

#include "NearestNodes.H"
#include "ProgressLog.H"

namespace mri
{

//- The most complex samples that are held at once (1.6 GB). Each chunk costs as
//  much as the whole scan would, and sorting the raw data later holds them all.
constexpr std::size_t valuesInAChunk = 1e8;

Replay::Replay(
    const Repeats& repeats, const StoredPeriod& stored, PointEcho& points,
    SampleQueue& queue)
    : domain_(points.engine().setting().domain),
      repeats_(repeats),
      stored_(stored),
      points_(points),
      engine_(points.engine()),
      queue_(queue)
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
            offsets_.push_back(offsets_.back() + nSamples * engine_.nCoils());
        }
    }
    values_ = std::vector<Complex>();
    values_.resize(offsets_.back());
    place_ = 0;
    if (repeats_.byPhase)
    {
        shares_ = PhaseInterpolation(domain_, repeats_, firstStored_)
                      .sharesOf(begin_, end_);
        bends_.assign(values_.size() / engine_.nCoils(), 0);
    }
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
    return nSamples * engine_.nCoils();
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
    const double inChunk = std::min(nValues(), 1.01 * valuesInAChunk);
    const double samplesOfPlace =
        inChunk / engine_.nCoils() / std::max(repeats_.nSampled(), 1);
    return {
        3.0 * sizeof(std::size_t) * domain_.sequence.size(),
        sizeof(Complex) * inChunk
                * (repeats_.byPhase ? 1 + 1.0 / engine_.nCoils() : 1)
            + engine_.passingBytes(
                (repeats_.byPhase ? 6 : 1) * samplesOfPlace, true)};
}

Complex* Replay::valuesOf(Index block)
{
    return values_.data() + offsets_[block - repeats_.blocks[begin_]];
}

void Replay::step(Index firstPulse, Playhead& playhead, double until)
{
    firstStored_ = firstPulse - repeats_.period;
    while (repeats_.pulseAt(playhead.progress.clock.block) >= end_)
    {
        openChunk(std::max(end_, firstPulse));
    }
    if (place_ < repeats_.period)
    {
        workOut(place_++, [this](Index pulse) { return stored_.like(pulse); });
        counted_ = std::max(counted_, {begin_, place_});
        return;
    }
    handOn(playhead, until);
}

bool Replay::workOut(Index place, const Recaller& historyAt)
{
    return repeats_.byPhase ? playByPhase(place, historyAt)
                            : playInStep(place, historyAt);
}

bool Replay::playInStep(Index place, const Recaller& historyAt)
{
    std::vector<PointEngine::Request> requests;
    for (Index pulse = begin_ + place; pulse < end_; pulse += repeats_.period)
    {
        const Index block = repeats_.blocks[pulse];
        if (valuesOf(block) != valuesOf(repeats_.blocks[pulse + 1]))
        {
            requests.push_back(
                {EchoWindow(domain_.sequence, block), valuesOf(block)});
        }
    }
    if (!requests.empty())
    {
        play(
            requests, repeats_.pulseAt(requests.front().window.block), place,
            historyAt);
    }
    return !requests.empty();
}

bool Replay::playByPhase(Index place, const Recaller& historyAt)
{
    const Index nCoils = engine_.nCoils();
    std::vector<PointEngine::Request> requests;
    std::vector<std::vector<Complex>> parts;
    for (const PhaseInterpolation::Share& share : shares_[place])
    {
        const EchoWindow window(domain_.sequence, repeats_.blocks[share.pulse]);
        parts.emplace_back(window.kappas.size() * nCoils);
        requests.push_back({window, parts.back().data(), share.isNearest});
    }
    if (!requests.empty())
    {
        play(requests, firstStored_ + place, place, historyAt);
    }
    for (std::size_t n = 0; n < parts.size(); ++n)
    {
        const PhaseInterpolation::Share& share = shares_[place][n];
        const std::size_t first =
            valuesOf(repeats_.blocks[share.pulse]) - values_.data();
        for (std::size_t i = 0; i < parts[n].size(); ++i)
        {
            values_[first + i] += share.weight * parts[n][i];
        }
        for (std::size_t i = 0; i < parts[n].size(); i += nCoils)
        {
            bends_[(first + i) / nCoils] += share.bend * parts[n][i];
        }
    }

    if (place + 1 == repeats_.period)
    {
        double ofBends = 0;
        double ofSignal = 1e-300;
        for (std::size_t sample = 0; sample < bends_.size(); ++sample)
        {
            ofBends += std::norm(bends_[sample]);
            ofSignal += std::norm(values_[sample * nCoils]);
        }
        errorOfInterpolation = std::max(
            errorOfInterpolation,
            NearestNodes::errorOfBend * std::sqrt(ofBends / ofSignal));
    }
    return !requests.empty();
}

void Replay::play(
    const std::vector<PointEngine::Request>& requests, Index pulse, Index place,
    const Recaller& historyAt)
{
    double length = 0;
    for (const PointEngine::Request& request : requests)
    {
        length = std::max(length, request.window.length);
    }
    points_.recall(historyAt(pulse));
    engine_.flow().open(repeats_.blocks[pulse], length);
    engine_.flow().follow(unlimited);
    const ErrorProbes before = engine_.probes;
    engine_.play(points_.states(), requests.data(), sizeOf(requests));
    if (std::array{begin_, place} < counted_)
    {
        engine_.probes = before;
    }
}

double Replay::timeByTrial()
{
    HistoryStates::Memory relaxed;
    relaxed.values.resize(
        std::size_t{HistoryStates::Memory::width} * points_.states().nPlaces());
    for (std::size_t n = 0; n < relaxed.values.size(); n += relaxed.width)
    {
        relaxed.values[n] = 1;
    }

    // The first places also take memory and read the flow, so the fastest of a
    // few counts
    constexpr int nTrials = 3;
    firstStored_ = repeats_.first;
    openChunk(repeats_.first);
    double fastest = unlimited;
    for (Index place = 0, nTimed = 0;
         place < repeats_.period && nTimed < nTrials; ++place)
    {
        const ProgressClock clock;
        if (workOut(place, [&](Index /*pulse*/) { return relaxed; }))
        {
            fastest = std::min(fastest, clock.elapsed());
            ++nTimed;
        }
    }
    return fastest < unlimited ? fastest * nChunks() * repeats_.nSampled() : 0;
}

void Replay::handOn(Playhead& playhead, double until)
{
    // A step is short, so that the run can be stopped between two
    constexpr Index blocksInAStep = 2000;
    const Progress& progress = playhead.progress;
    const Index last =
        std::min(progress.clock.block + blocksInAStep, repeats_.blocks[end_]);
    const Index nCoils = engine_.nCoils();
    while (progress.clock.block < last && !playhead.reached(until))
    {
        const Block& block = playhead.block();
        const double left = until - playhead.blockStart();
        const Step step{
            progress.clock.block, progress.clock.offset,
            left < block.duration - 2 * timeTolerance ? left : block.duration};
        const std::size_t before = playhead.samplesPassedIn(step.block);
        playhead.pass(step);
        const std::size_t count = playhead.samplesPassedIn(step.block) - before;
        std::copy_n(
            valuesOf(step.block) + before * nCoils, count * nCoils,
            queue_.extend(count));
    }
    if (playhead.finished())
    {
        values_ = std::vector<Complex>();
        bends_ = std::vector<Complex>();
    }
}

} // namespace mri
