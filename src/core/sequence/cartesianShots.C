// SPDX-License-Identifier: GPL-3.0-or-later

#include "cartesianShots.H"

namespace mri
{

std::vector<Shot> cartesianShots(
    const GradientEchoSettings& settings, Index nPartitions,
    const Sampling& sampling, const FirstMoments& sets)
{
    checkRepetitions(
        1.0 * nPartitions * settings.matrix[1] * sizeOf(sets)
        + settings.dummies);
    std::vector<Shot> shots;
    for (const auto& [line, partition] :
         sampling.lines({settings.matrix[1], nPartitions}))
    {
        for (Index set = 0; set < sizeOf(sets); ++set)
        {
            Shot& shot = shots.emplace_back();
            shot.offset = {
                0,
                phaseEncoding(
                    line, settings.matrix[1], settings.fieldOfView[1]),
                phaseEncoding(partition, nPartitions, settings.sliceThickness)};
            shot.firstMoment = sets[set];
            shot.counters.line = line;
            shot.counters.partition = partition;
            shot.counters.set = set;
        }
    }
    return shots;
}

} // namespace mri
