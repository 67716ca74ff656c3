// SPDX-License-Identifier: GPL-3.0-or-later

#include "CostModel.H"

namespace mri
{

CostModel::CostModel(
    const History& history, const Echo& echo, double timePlayed)
{
    const Domain& domain = history.domain();
    const Sequence& sequence = domain.sequence;
    const double duration = std::max(sequence.duration(), timeTolerance);
    double nLines = 0;
    double nSamples = 0;
    bool sampled = true;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        sampled = sampled && !block.pulse;
        if (block.readout)
        {
            firstReadout = nSamples == 0 ? sequence.startTime(n) : firstReadout;
            nLines += std::exchange(sampled, true) ? 0 : 1;
            nSamples += block.readout->nSamples;
        }
    }

    // The costs are in nanoseconds, from profiles of the tutorials and of an
    // aorta
    const Echo::Work work = echo.work();
    const double nCoils = echo.nCoils();
    const double ofSample =
        (work.nPoints > 0 ? work.nPoints : domain.measures.nCells)
        * (1 + nCoils) / 2 * (0.6 + 0.4 * work.nGroups);
    const double ofSegment = (domain.flow.constant() ? 10 : 200) * work.nPoints;
    const double ofReading =
        (history.isOnMesh() ? 1000 : 500) * work.nRegionCells;
    const double ofLine = 150 * work.nPoints + work.nSegments * ofSegment;
    ofEcho = 1e-9 * (nLines * (ofReading + ofLine) + nSamples * ofSample)
             / std::max(duration - firstReadout, timeTolerance);

    // Without samples, the history is still read until it settles
    const double share = std::clamp(timePlayed / duration, 1e-9, 1.0);
    ofHistory = (history.coreTime(share) + share * work.timeOfCheck
                 + 1e-9 * work.nStored * ofReading)
                / (share * duration);

    // A bundle costs as much as a few samples for each of its own
    const double samplesInLine = nSamples / std::max(nLines, 1.0);
    ofReplay = 1e-9 * work.nPlaces * (ofLine + 5 * samplesInLine * ofSample);
    ofWriting = 1e-9 * nSamples * (600 + 100 * nCoils);
    ofExport = 1e-9 * nSamples * (1000 + 200 * nCoils);
}

} // namespace mri
