// SPDX-License-Identifier: GPL-3.0-or-later

#include "MeshSource.H"

namespace mri
{
namespace
{

// The costs are in nanoseconds, from profiles of the tutorials and of an aorta

double coreTimeOf(const MeshSource& source)
{
    const Domain& domain = source.domain();
    const Sequence& sequence = domain.sequence;
    const Echo::Work echo = source.echo().work();

    // Lines and samples while the history is played, and in all
    double end = sequence.duration();
    std::array<double, 2> nLines{};
    std::array<double, 2> nSamples{};
    Index nPulses = 0;
    bool sampled = true;
    for (Index n = 0; n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (block.pulse && echo.nPlayed == nPulses++)
        {
            end = sequence.startTime(n);
        }
        sampled = sampled && !block.pulse;
        for (int part = sequence.startTime(n) >= end; block.readout && part < 2;
             ++part)
        {
            nLines[part] += !sampled;
            nSamples[part] += block.readout->nSamples;
        }
        sampled = sampled || block.readout;
    }

    const double nCoils = source.echo().nCoils();
    const double ofSample =
        (echo.nPoints > 0 ? echo.nPoints : domain.measures.nCells)
        * (1 + nCoils);
    const double ofSegment =
        domain.flow.constant() ? 10 * echo.nPoints : 230 * echo.nPoints;
    const double ofLine = 150 * echo.nPoints + 1000 * echo.nRegionCells
                          + echo.nSegments * ofSegment;

    // A bundle costs as much as a few samples for each of its own
    const double nBundles = nLines[1] > nLines[0] ? echo.nPlaces : 0;
    const double inBundles =
        nBundles * (nSamples[1] / std::max(nLines[1], 1.0)) * 8;
    const double output = 1000 * nSamples[1] * nCoils;
    const double share = end / std::max(sequence.duration(), timeTolerance);
    return source.history().coreTime(share) + share * echo.timeOfCheck
           + 1e-9
                 * ((nLines[0] + nBundles) * ofLine
                    + (nSamples[0] + inBundles) * ofSample + output);
}

} // namespace

SignalSource::Cost MeshSource::cost() const
{
    const Echo::Needs needs = echo_->needs();
    return {
        coreTimeOf(*this), needs.kept + history_->bytesToCome(), needs.passing};
}

} // namespace mri
