// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointBatch.H"

namespace mri
{

PointBatch::PointBatch(PointSetting& setting, Index size)
    : setting_(setting),
      tracer_(setting, size),
      spins_(setting.boxes.spins, size, setting.domain.backend),
      dephasing_(setting, spins_, size),
      responses_(setting, tracer_, spins_),
      excitation_(setting, tracer_, dephasing_),
      paths_(setting, tracer_),
      signal_(setting, paths_, spins_, dephasing_, size)
{
}

void PointBatch::load(const Seeds& seeds, Index first)
{
    if (first != tracer_.firstSeed)
    {
        flowSerial_ = -1;
        tracer_.load(seeds, first);
    }
}

void PointBatch::excite(
    const EchoWindow& window, IncomingStates& states, Index nChannels,
    Index firstChannel)
{
    if (flowSerial_ != setting_.flow.serial())
    {
        flowSerial_ = setting_.flow.serial();
        responses_.forget();
        paths_.forget();
        dephasing_.takeEddies();
        if (setting_.domain.meshMoves())
        {
            tracer_.placeSeeds(setting_.flow.atEnd());
        }
    }

    states.meet(window.block);
    pathways_.clear();
    for (std::size_t n = 0; n < states.pathways.size(); ++n)
    {
        if (n == 0 || states.groups[n].channel > 0)
        {
            pathways_.push_back(states.pathways[n]);
        }
    }
    nTaken_ = 0;
    signal_.begin(window.block, nChannels, std::max(sizeOf(pathways_), 1));
    const PulseResponses::Response& response =
        responses_.of(setting_.domain.sequence[window.block], states.lag);
    for (Index channel = 0; channel < nChannels; ++channel)
    {
        excitation_.excite(
            window, states, response, firstChannel + channel,
            signal_.m[channel]);
    }
    if (dephasing_.acts())
    {
        dephasing_.begin(window, pathways_);
    }
}

void PointBatch::resume(const EchoWindow& window, const PointsInFlight& points)
{
    // Any points beyond the rank's own have left the mesh, and have no m
    const std::size_t size = tracer_.size();
    const std::size_t count =
        std::clamp(points.size - tracer_.firstSeed, 0, tracer_.size());
    const auto upload = [&](auto& buffer, const auto& values, auto padding)
    {
        std::vector<decltype(padding)> part(
            values.empty() ? 0 : buffer.size(), padding);
        for (std::size_t array = 0; count > 0 && array * size < part.size();
             ++array)
        {
            std::copy_n(
                &values[array * points.size + tracer_.firstSeed], count,
                &part[array * size]);
        }
        buffer.upload(part);
    };

    flowSerial_ = -1;
    nTaken_ = points.nTaken;
    signal_.begin(window.block, sizeOf(points.m), points.nGroups);
    signal_.now = points.now;
    paths_.forget();
    paths_.skipTo(points.segment);
    for (const auto& [arrays, saved] :
         {std::pair<PointArrays*, const PointsInFlight::Arrays*>{
              &tracer_.seeds, &points.seeds},
          {&paths_.walkers, &points.walkers}})
    {
        upload(arrays->numbers, saved->numbers, 0.0);
        upload(arrays->boxes, saved->boxes, Index{~0});
    }
    upload(paths_.latest.numbers, points.latest.numbers, 0.0);
    upload(paths_.latest.boxes, points.latest.boxes, Index{0});
    upload(tracer_.volumes, points.volumes, 0.0);
    if (dephasing_.acts())
    {
        dephasing_.takeEddies();
        dephasing_.encodingTime = points.encodingTime;
        dephasing_.ofGroups.pathways = points.pathways;
        upload(dephasing_.boxes, points.encodingBoxes, Index{0});
    }
    for (std::size_t channel = 0; channel < points.m.size(); ++channel)
    {
        const std::size_t width = signal_.m[channel].width();
        signal_.m[channel].writeRows(
            [&](Index first, Index nRows, double* rows)
            {
                const std::vector<double>& saved = points.m[channel];
                const std::size_t begin = width * (tracer_.firstSeed + first);
                for (std::size_t n = 0; n < width * nRows; ++n)
                {
                    rows[n] = begin + n < saved.size() ? saved[begin + n] : 0;
                }
            });
    }
}

void PointBatch::acquire(const EchoWindow& window, Complex* values)
{
    const std::size_t nInChannel = (window.kappas.size() - nTaken_) * nCoils();
    signal_.forEachRun(
        window, nTaken_,
        [&](const PointSignal::Run& run)
        {
            signal_.receive(run, values, nInChannel);
            values += std::ptrdiff_t{run.count} * nCoils();
            return run.count;
        });
}

} // namespace mri
