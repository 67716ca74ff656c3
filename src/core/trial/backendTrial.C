// SPDX-License-Identifier: GPL-3.0-or-later

#include "backendTrial.H"

#include "TrialScan.H"
#include "UntrappedNumbers.H"
#include "numbersBelow.H"

#include <algorithm>
#include <chrono>

namespace mri
{
namespace
{

//- Of the buffers that a run allocates later, beside those of its set-up
constexpr double roomToGrow = 1.25;

//- More cells only make the trial longer, and a GPU's lead larger
constexpr Index mostCells = 100'000;

struct Race
{
    //- [s]
    double time = unlimited;

    double sum = 0;
};

//- Steps of precession and transport along a row of cells, with nine states,
//  and a sum for which the host must wait
Race race(Backend& backend, Index nCells)
{
    constexpr Index nGroups = 5;
    constexpr Index width = padded(2 * nEnvelopesOf(nGroups), 8);

    // Each row reads the next
    const Index nRows = nCells + maxLanes;
    const std::vector<double> ones(std::size_t{width} * nRows, 1.0);
    const Buffer<Index> start(backend, numbersBelow(nCells + 1));
    const Buffer<double> numbers(backend, ones);
    const Buffer<double> state(backend, ones);
    const Buffer<double> stage(backend, ones);
    const Buffer<Vec3> carriers(backend, std::vector<Vec3>(nGroups));

    Precess precess;
    precess.field = backend.layOut(state.data(), nRows, width);
    precess.points.volume = numbers.data();
    precess.carriers = {carriers.data(), nGroups, {}};
    const Advect advect{
        precess.field,
        backend.layOut(stage.data(), nRows, width),
        {start.data(), nullptr, start.data() + 1, numbers.data()}};

    // The first round warms the back end up
    Race fastest;
    for (int round = 0; round < 3; ++round)
    {
        const auto begin = std::chrono::steady_clock::now();
        for (int step = 0; step < 4; ++step)
        {
            backend.run(precess, nCells);
            backend.run(advect, nCells);
            backend.run(advect, nCells);
        }
        backend.sum(
            MeasureEnvelopes{precess.field, precess.points, 1}, nCells,
            &fastest.sum, 1);
        fastest.time = std::min(
            fastest.time, std::chrono::duration<double>(
                              std::chrono::steady_clock::now() - begin)
                              .count());
    }
    return fastest;
}

} // namespace

std::string faultOfGpu(Backend& gpu, Backend& cpu)
{
    for (int n = 0; n < TrialScan::nKinds; ++n)
    {
        const auto kind = static_cast<TrialScan::Kind>(n);
        const TrialScan::Result expected = TrialScan::play(kind, cpu);
        const std::string trial =
            text("in the trial scan '", TrialScan::nameOf(kind), "', ");

        // A faulty device may return anything
        const UntrappedNumbers untrapped;
        try
        {
            const double difference =
                TrialScan::difference(TrialScan::play(kind, gpu), expected);
            if (difference > TrialScan::toleranceOf(kind))
            {
                return text(
                    trial, "the GPU's result differs from the processor's by ",
                    difference < 1 ? percent(difference)
                                   : "more than its size");
            }
        }
        catch (const std::exception& error)
        {
            // What follows the first sentence is advice on a user's own case
            const std::string message = error.what();
            return text(
                trial, "only the GPU's run ended in an error: ",
                message.substr(0, message.find(". ")));
        }
    }
    return "";
}

std::string obstacleToGpu(
    Backend* gpu, Backend& cpu, Index nCells, const Communicator& ranks)
{
    if (ranks.maxOf(gpu == nullptr) > 0)
    {
        return "not every rank has a GPU";
    }

    const Index nTried = padded(std::clamp(nCells, 1, mostCells));
    const double bytes = roomToGrow * static_cast<double>(cpu.bytesInUse);
    const Race onCpu = race(cpu, nTried);
    Race onGpu;
    std::string fault;
    try
    {
        const UntrappedNumbers untrapped;
        onGpu = race(*gpu, nTried);
        const bool agrees = std::abs(onGpu.sum - onCpu.sum) <= 1e-9 * onCpu.sum;
        fault = agrees ? "" : "the GPU's result differs from the processor's";
    }
    catch (const Error& error)
    {
        fault = error.what();
    }
    if (ranks.maxOf(!fault.empty()) > 0)
    {
        return "in a short trial, "
               + (fault.empty() ? "another rank's GPU failed" : fault);
    }

    // Ranks that share a GPU hold this until all have tried
    Buffer<char> room;
    bool fits = true;
    try
    {
        room = Buffer<char>(*gpu, static_cast<std::size_t>(bytes));
    }
    catch (const Error&)
    {
        fits = false;
    }
    if (ranks.maxOf(!fits) > 0)
    {
        return text(
            "the GPU has no room for ", figure(ranks.maxOf(bytes), 1e6),
            " MB a rank");
    }
    const double ratio = ranks.maxOf(onGpu.time) / ranks.maxOf(onCpu.time);
    return ratio < 1 ? ""
                     : text(
                         "in a short trial the GPU took ", figure(ratio),
                         " times as long as the processor");
}

} // namespace mri
