// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointEngine.H"

#include "LineLikeness.H"

namespace mri
{

namespace
{

//- Fewer lines are as fast one by one
constexpr Index fewestInABundle = 6;

//- In a constant flow a batch keeps its paths and its pulses' responses from
//  line to line. So up to this many are held, in place of one.
constexpr Index mostSteadyBatches = 8;

} // namespace

PointEngine::PointEngine(
    const Domain& domain, const HistoryLimits& history,
    const PointLayout& layout)
    : setting_(domain, history, layout),
      seeds_(layout.seeds),
      nPoints_(domain.ranks.sumOf(seeds_.size())),
      nBatches_(static_cast<Index>(
          pieces(seeds_.size(), domain.numerics.pointsPerBatch))),
      batchSize_(padded((seeds_.size() + nBatches_ - 1) / nBatches_)),
      probes(domain.sequence, layout.zone)
{
    for (Index& cell : seeds_.cells)
    {
        cell = layout.boxOfCell[cell];
    }
    const Index nHeld =
        std::min(nBatches_, domain.flow.constant() ? mostSteadyBatches : 1);
    for (Index number = 0; number < nHeld; ++number)
    {
        batches_.push_back(std::make_unique<PointBatch>(setting_, batchSize_));
        batches_.back()->load(seeds_, number * batchSize_);
    }
}

PointBatch& PointEngine::batch(Index number)
{
    PointBatch& held = *batches_[std::min(number, sizeOf(batches_) - 1)];
    held.load(seeds_, number * batchSize_);
    return held;
}

void PointEngine::pickGroups(
    const EchoWindow& window, const std::vector<Vec3>& carriers,
    std::vector<PickedGroup>& groups) const
{
    // Carriers that come within the narrower band may have groups of their own
    // in m
    const Tensor3& axes = setting_.zone.axes;
    const Vec3& band = setting_.band;
    const Vec3 echoBand = cmptMax(1.05 * setting_.zone.detail, 0.25 * band);
    groups.clear();
    Index nChannels = 1;
    for (Index group = 0; group < sizeOf(carriers); ++group)
    {
        const Vec3& q = carriers[group];
        PickedGroup parts{
            q, group, window.brings(q, axes, band),
            group > 0 && window.brings(-q, axes, band)};
        if (group > 0 && !parts.forward && !parts.backward)
        {
            continue;
        }
        if (group > 0 && nChannels < setting_.maxGroups
            && (window.brings(q, axes, echoBand)
                || window.brings(-q, axes, echoBand)))
        {
            parts.channel = nChannels++;
        }
        groups.push_back(parts);
    }
}

//- The request of a pulse's block
static const PointEngine::Request&
requestOf(Index block, const PointEngine::Request* requests, Index count)
{
    return *std::partition_point(
        requests, requests + count,
        [block](const PointEngine::Request& request)
        { return request.window.block < block; });
}

void PointEngine::planPasses(
    const Request* requests, Index count, bool isChecked)
{
    const Domain& domain = setting_.domain;
    std::size_t nValues = 0;
    const auto addPass =
        [&](Index block, std::optional<LineBundle> bundle, bool isProbe = false)
    {
        const Request& request = requestOf(block, requests, count);
        const Index nChannels =
            isProbe ? ErrorProbes::channelsOfProbe(isChecked) : 1;
        const Index nChecked = std::max(nChannels - ErrorProbes::sampled, 0);
        const std::size_t nColumns =
            bundle ? bundle->lines.size() : nChannels + nChecked;
        passes_.push_back(
            {&request, std::move(bundle), nValues, nChannels, nChecked});
        nValues += nColumns * request.window.kappas.size() * nCoils();
    };

    passes_.clear();
    std::vector<Line> lines;
    for (Index n = 0; n < count; ++n)
    {
        const EchoWindow& window = requests[n].window;
        const bool isProbe =
            requests[n].countsForError && probes.probes(window.block);
        const std::optional<Line> line =
            count >= fewestInABundle
                    && !(isProbe && probes.isRegular(window.block))
                ? Line::of(domain.sequence, window.block, window.lastBlock + 1)
                : std::nullopt;
        if (line)
        {
            lines.push_back(*line);
        }
        if (!line || isProbe)
        {
            addPass(window.block, {}, isProbe);
            passes_.back().givesSamples = !line;
        }
    }
    for (std::vector<Line>& alike : linesAlikeInTerms(setting_, lines))
    {
        while (!alike.empty())
        {
            const LineBundle bundle(domain.sequence, alike, domain.peakSpeed());
            if (sizeOf(bundle.lines) >= fewestInABundle)
            {
                addPass(bundle.lines.front().pulseBlock, bundle);
                continue;
            }
            for (const Line& line : bundle.lines)
            {
                addPass(line.pulseBlock, {});
            }
        }
    }
    sums_.assign(nValues, 0);
}

void PointEngine::play(
    IncomingStates& states, const Request* requests, Index count)
{
    planPasses(requests, count, states.check != nullptr);
    for (Index number = 0; number < nBatches_; ++number)
    {
        PointBatch& points = batch(number);
        for (const Pass& pass : passes_)
        {
            const EchoWindow& window = pass.request->window;
            if (pass.nChecked > 0)
            {
                const std::size_t before =
                    window.kappas.size() * nCoils() * pass.nChannels;
                points.excite(
                    window, *states.check, pass.nChecked, ErrorProbes::sampled);
                points.acquire(window, &sums_[pass.offset + before]);
            }
            points.excite(window, states, pass.nChannels);
            if (!pass.bundle)
            {
                points.acquire(window, &sums_[pass.offset]);
                continue;
            }
            if (!bundles_)
            {
                bundles_.emplace(setting_.domain, batchSize_);
            }
            bundles_->acquire(
                points, window, *pass.bundle, &sums_[pass.offset]);
        }
    }
    sumOverRanks();
    for (const Pass& pass : passes_)
    {
        handOut(pass, requests, count);
    }
}

void PointEngine::finish(const PointsInFlight& points, const Request& request)
{
    const EchoWindow& window = request.window;
    const std::size_t nInChannel =
        (window.kappas.size() - points.nTaken) * nCoils();
    sums_.assign(points.m.size() * nInChannel, 0);
    for (Index number = 0; number < nBatches_; ++number)
    {
        batch(number).resume(window, points);
        batch(number).acquire(window, sums_.data());
    }
    sumOverRanks();
    probes.addSignal(sums_.data(), nInChannel);
    probes.compare(window.block, sums_.data(), nInChannel, sizeOf(points.m));
    std::copy_n(sums_.begin(), nInChannel, request.values);
}

void PointEngine::sumOverRanks()
{
    // NOLINTNEXTLINE(*-reinterpret-cast): the standard allows it for complex
    auto* const numbers = reinterpret_cast<double*>(sums_.data());
    setting_.domain.ranks.sum(numbers, 2 * sizeOf(sums_));
}

void PointEngine::handOut(
    const Pass& pass, const Request* requests, Index count)
{
    const EchoWindow& window = pass.request->window;
    const std::size_t nInLine = window.kappas.size() * nCoils();
    const Complex* sum = &sums_[pass.offset];
    if (!pass.bundle)
    {
        probes.compare(window.block, sum, nInLine, pass.nChannels);
        if (pass.givesSamples)
        {
            probes.addSignal(sum, pass.request->countsForError ? nInLine : 0);
            std::copy_n(sum, nInLine, pass.request->values);
        }
        return;
    }

    const Sequence& sequence = setting_.domain.sequence;
    for (const Line& line : pass.bundle->lines)
    {
        const Readout& readout = *sequence[line.readoutBlock].readout;
        const double phase = sequence[line.pulseBlock].pulse->phase
                             - sequence[window.block].pulse->phase;
        const Request& request = requestOf(line.pulseBlock, requests, count);
        Complex* value = request.values;
        for (Index sample = 0; sample < readout.nSamples; ++sample)
        {
            const Complex turn =
                std::polar(1.0, phase - readout.receiverPhase(sample));
            for (Index coil = 0; coil < nCoils(); ++coil)
            {
                *value++ = turn * *sum++;
            }
        }
        probes.addSignal(request.values, request.countsForError ? nInLine : 0);
    }
}

double PointEngine::passingBytes(double nSamples, bool withBundles) const
{
    // The samples are summed in each channel, and each has its winding
    const double nChannels = withBundles ? 1 : ErrorProbes::nChannels + 2.0;
    const double ofSamples =
        nSamples
        * (sizeof(Complex) * nChannels * nCoils() + 2.0 * sizeof(Vec3));
    const double ofSeeds =
        sizeof(double) * (Walkers::nNumbers + 3.0) * batchSize_;
    return ofSamples
           + (withBundles
                  ? BundleSignal::bytesFor(setting_, batchSize_, nCoils())
                  : ofSeeds);
}

double PointEngine::bytesToCome() const
{
    // A stored flow's snapshots are seldom closer together than the segments
    const Flow& flow = setting_.domain.flow;
    const double window = setting_.zone.longestWindow;
    const double nSegments =
        WindowFlow::mostInPulse + 3 + window / setting_.flow.segmentTime;
    const double nKnots = setting_.domain.survey.nKnots * window
                          / setting_.domain.sequence.duration();
    return setting_.boxes.snapshots.bytesToCome(
        flow.constant() ? 0
        : flow.live()   ? 2 * nSegments
                        : 3 + nKnots);
}

} // namespace mri
