// SPDX-License-Identifier: GPL-3.0-or-later

#include "Buffer.H"
#include "Error.H"
#include "Findings.H"
#include "backendTrial.H"
#include "mriConstants.H"

#include <algorithm>
#include <chrono>
#include <numeric>

namespace mri
{
namespace
{

//- Of the buffers that a run allocates later, beside those of its set-up
constexpr double roomToGrow = 1.25;

//- More cells only make the trial longer, and a GPU's lead larger
constexpr Index mostCells = 100'000;

//- Steps of precession and transport along a row of cells, with nine states,
//  and a sum for which the host must wait [s]
double timeOfTrial(Backend& backend, Index nCells)
{
    constexpr Index nGroups = 5;
    constexpr Index width = padded(2 * nEnvelopesOf(nGroups), 8);

    // Each row reads the next
    const Index nRows = nCells + maxLanes;
    std::vector<Index> starts(nCells + 1);
    std::iota(starts.begin(), starts.end(), 0);
    const std::vector<double> ones(std::size_t{width} * nRows, 1.0);
    const Buffer<Index> start(backend, starts);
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
    double fastest = unlimited;
    for (int round = 0; round < 3; ++round)
    {
        const auto begin = std::chrono::steady_clock::now();
        for (int step = 0; step < 4; ++step)
        {
            backend.run(precess, nCells);
            backend.run(advect, nCells);
            backend.run(advect, nCells);
        }
        double power = 0;
        backend.sum(
            MeasureEnvelopes{precess.field, precess.points, 1}, nCells, &power,
            1);
        fastest = std::min(
            fastest, std::chrono::duration<double>(
                         std::chrono::steady_clock::now() - begin)
                         .count());
    }
    return fastest;
}

} // namespace

std::string obstacleToGpu(
    Backend* gpu, Backend& cpu, Index nCells, const Communicator& ranks)
{
    if (ranks.maxOf(gpu == nullptr) > 0)
    {
        return "not every rank has a GPU";
    }

    const Index nTried = padded(std::clamp(nCells, 1, mostCells));
    const double bytes = roomToGrow * static_cast<double>(cpu.bytesInUse);
    Buffer<char> room;
    double onGpu = unlimited;
    try
    {
        const double time = timeOfTrial(*gpu, nTried);

        // Ranks that share a GPU hold this until all have tried
        room = Buffer<char>(*gpu, static_cast<std::size_t>(bytes));
        onGpu = time;
    }
    catch (const Error&)
    {
        // All ranks must give up together
    }
    onGpu = ranks.maxOf(onGpu);
    if (onGpu == unlimited)
    {
        return text(
            "the GPU has no room for ", figure(ranks.maxOf(bytes), 1e6),
            " MB a rank");
    }
    const double onCpu = ranks.maxOf(timeOfTrial(cpu, nTried));
    return onGpu < onCpu
               ? ""
               : text(
                   "in a short trial the GPU took ", figure(onGpu / onCpu),
                   " times as long as the processor");
}

} // namespace mri
