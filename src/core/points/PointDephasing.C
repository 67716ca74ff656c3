// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointDephasing.H"

namespace mri
{
namespace
{

//- The mean time before the central sample, weighted by the carrier's square;
//  or that of the first sample, if it is earlier
double encodingTimeOf(const Sequence& sequence, const EchoWindow& window)
{
    Vec3 winding;
    double sum = 1e-30;
    double moment = 0;
    forEachRamp(
        sequence, pulseCentre(sequence, window.block), window.centralSample,
        [&](const Ramp& ramp)
        {
            const double factor = gammaProton * ramp.duration;
            const Parabola carrier{
                winding, factor * ramp.first,
                factor * (ramp.last - ramp.first)};
            const double weight = Diffusion::bValue(carrier, ramp.duration);
            const double late = dot(carrier.at(1), carrier.at(1));
            const double share = late / (late + dot(winding, winding) + 1e-30);
            sum += weight;
            moment +=
                weight * (ramp.start + (0.25 + 0.5 * share) * ramp.duration);
            winding = carrier.at(1);
        });
    return std::min(
        moment / sum, timeOf(sequence, window.firstSample) - 2 * timeTolerance);
}

} // namespace

PointDephasing::PointDephasing(
    PointSetting& setting, const PointSpins& spins, Index nPoints)
    : setting_(setting),
      spins_(spins),
      nPoints_(nPoints),
      ofGroups(
          setting.domain.sequence, setting.dephasing, nPoints,
          setting.maxGroups, setting.domain.backend)
{
    if (acts())
    {
        Backend& backend = setting.domain.backend;
        terms_.store(setting.boxes.spins, storeIn(properties_, backend));
        boxes = Buffer<Index>(backend, std::vector<Index>(nPoints));
        ofGroups.readCells(terms_, setting.boxes.nBoxes(), boxes.data());
    }
}

void PointDephasing::takeEddies()
{
    if (setting_.domain.survey.peak.turbulent)
    {
        setting_.boxes.putEddies(setting_.flow.atStart(), terms_);
    }
}

void PointDephasing::takeBoxes(const Segment& segment)
{
    setting_.domain.backend.run(
        CopyCells{segment.view().cell, boxes.data()}, nPoints_);
}

void PointDephasing::begin(
    const EchoWindow& window, const std::vector<Pathway>& groups)
{
    const Sequence& sequence = setting_.domain.sequence;
    ofGroups.pathways.start(pulseCentre(sequence, window.block), groups);
    const double pulseEnd =
        timeOf(sequence, {window.block, sequence[window.block].pulse->end()});
    encodingTime = std::max(encodingTimeOf(sequence, window) - pulseEnd, 0.0);
}

void PointDephasing::enter(const Segment& segment, const Interval& times)
{
    if (acts() && times.low <= encodingTime && encodingTime < times.high)
    {
        takeBoxes(segment);
    }
}

PointsView PointDephasing::on(const Segment& segment) const
{
    PointsView points = spins_.on(segment);
    points.largestVariance = terms_.largestVariance;
    return points;
}

void PointDephasing::hide(
    const FieldView& values, const Segment& segment, const Pathway& path)
{
    takeBoxes(segment);
    ofGroups.hide(values, {}, std::vector<Pathway>(3, path));
}

} // namespace mri
