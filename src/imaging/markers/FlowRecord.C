// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowRecord.H"

namespace mri
{

void FlowRecord::addWall(
    std::size_t time, const std::map<Index, Vec3>& shearRates,
    const std::vector<Gauge>& gauges)
{
    const double weight = timeline.weights()[time];
    for (const auto& [face, rate] : shearRates)
    {
        ShearHistory& history = wall[face];
        history.weight += weight;
        history.sumOfSizes += weight * fluid.viscosity * mag(rate);
        history.sum += (weight * fluid.viscosity) * rate;
    }
    for (std::size_t n = 0; n < gauges.size(); ++n)
    {
        vessels[n].shearStresses.push_back(
            fluid.viscosity
            * meanAround(
                gauges[n], shearRates,
                [](const Vec3& rate) { return mag(rate); }));
    }
}

void FlowRecord::addVolume(
    const std::vector<Motion>& flow, const Weights& volumes)
{
    double whole = 0;
    double energy = 0;
    double vorticity = 0;
    for (const auto& [number, volume] : volumes)
    {
        const Motion& motion = flow[number];
        whole += volume;
        energy +=
            volume * fluid.density / 2 * dot(motion.velocity, motion.velocity);
        vorticity += volume * mag(motion.vorticity());
    }
    kineticEnergies.push_back(whole > 0 ? energy : NAN);
    vorticities.push_back(whole > 0 ? vorticity / whole : NAN);
    for (OfSegment& segment : segments)
    {
        segment.balance.add(flow);
    }
}

Timeline timelineOf(const MarkerSites& sites)
{
    std::vector<double> times;
    times.reserve(sites.series.times.size());
    for (const FrameTime& time : sites.series.times)
    {
        times.push_back(time.mean);
    }
    return {times, Heartbeat(sites.truth.whole.period)};
}

} // namespace mri
