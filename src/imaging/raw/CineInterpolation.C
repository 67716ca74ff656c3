// SPDX-License-Identifier: GPL-3.0-or-later

#include "CineInterpolation.H"

namespace mri
{

CineInterpolation::CineInterpolation(
    const ScanLayout& layout, const Sequence::Gating& gating)
    : shares(layout.readouts.size())
{
    // For each line of each set, its readouts by their phases
    std::map<std::array<int, 3>, std::multimap<double, Index>> visits;
    for (Index n = 0; n < sizeOf(layout.readouts); ++n)
    {
        const ScanLayout::Entry& entry = layout.readouts[n];
        const double time =
            entry.acquisition.time(entry.acquisition.centreSample)
            - layout.encodingLead;
        const Interval beat = gating.heartbeat.beatAt(time);
        for (const double lap : {-1, 0, 1})
        {
            visits[{entry.counters.line, entry.counters.partition,
                    entry.counters.set}]
                .emplace(lap + (time - beat.low) / beat.length(), n);
        }
    }
    for (const auto& [line, byPhase] : visits)
    {
        for (Index frame = 0; frame < gating.nFrames; ++frame)
        {
            const double phase =
                timeOf(frame, gating) / gating.heartbeat.period();
            const auto after = byPhase.upper_bound(phase);
            const auto before = std::prev(after);
            const double weight =
                (phase - before->first) / (after->first - before->first);
            shares[before->second].push_back({frame, 1 - weight});
            shares[after->second].push_back({frame, weight});
        }
    }
}

void foldIntoOneBeat(std::vector<ImageData>& images, const Heartbeat& heart)
{
    for (ImageData& image : images)
    {
        for (double& time : image.centreTimes)
        {
            time = heart.sinceTrigger(time);
        }
        for (auto& [line, time] : image.lineTimes)
        {
            time = heart.sinceTrigger(time);
        }
    }
}

} // namespace mri
