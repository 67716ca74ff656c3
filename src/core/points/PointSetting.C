// SPDX-License-Identifier: GPL-3.0-or-later

#include "PointSetting.H"

#include "spoiling.H"

namespace mri
{

static Index maxGroupsFor(
    const Domain& domain, const HistoryLimits& history, const SignalZone& zone,
    Index nPoints)
{
    // A spoiled train brings no earlier pulse's state to its samples, unless it
    // is made to
    const Sequence& sequence = domain.sequence;
    const Vec3 spoiler = spoilerOfTrain(sequence);
    bool returns = history.dephasing.any();
    if (returns && !isZero(spoiler))
    {
        returns = false;
        forEachWindow(
            sequence,
            [&](const EchoWindow& window)
            {
                returns = returns
                          || window.brings(spoiler, zone.axes, zone.detail)
                          || window.brings(-spoiler, zone.axes, zone.detail);
            });
    }

    // Few points can afford more. The count is rounded so that the padding on
    // each rank does not decide.
    const double total = 1e4 * std::ceil(domain.ranks.sumOf(nPoints) / 1e4);
    const auto most =
        static_cast<Index>(std::clamp(8e5 / (total + 1), 8.0, 41.0));
    return returns ? std::min(history.maxGroups, most) : 1;
}

static double largestOf(const Property& property, const Communicator& ranks)
{
    const std::vector<double>& values = property.values;
    return ranks.maxOf(
        values.empty() ? property.uniform
                       : *std::max_element(values.begin(), values.end()));
}

PointSetting::PointSetting(
    const Domain& ofScan, const HistoryLimits& history,
    const PointLayout& layout)
    : domain(ofScan),
      zone(layout.zone),
      reach(layout.lattice.reach()),
      band(layout.lattice.band),
      dephasing(history.dephasing),
      maxGroups(
          maxGroupsFor(domain, history, zone, padded(layout.seeds.size()))),
      longestT1(largestOf(layout.region.spins.T1, domain.ranks)),
      longestT2(largestOf(layout.region.spins.T2, domain.ranks)),
      boxes(domain, layout.boxes, layout.cellsOfBoxes().routes),
      flow(domain, zone, boxes, history.isCoarse && !domain.flow.live()),
      steps(domain, history.extremes, reach, flow),
      rotations(
          domain.backend,
          {reach + domain.survey.peak.displacement, domain.survey.peak.speed,
           history.extremes.largestOmega,
           flow.constant() || !history.isCoarse
               ? std::nullopt
               : RotationTable::uniformTransmit(layout.boxes.spins),
           domain.ranks.sumOf(layout.seeds.size())})
{
}

} // namespace mri
