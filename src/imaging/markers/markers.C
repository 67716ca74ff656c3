// SPDX-License-Identifier: GPL-3.0-or-later

#include "markers.H"

namespace mri
{
namespace
{

//- Adds the markers of one vessel or segment to a list
struct MarkerAdder
{
    std::vector<Marker>& list;
    const Timeline& timeline;
    std::vector<std::string> from{};
    std::vector<std::string> to{};

    void add(const char* name, const char* unit, double value)
    {
        list.push_back({from, to, name, unit, value});
    }

    //- The mean over time, and if the times are many the largest value
    void addCurve(
        const char* name, const char* nameOfPeak, const char* unit,
        const std::vector<double>& values)
    {
        add(name, unit, timeline.mean(values));
        if (values.size() == 1)
        {
            return;
        }
        for (const std::size_t n : timeline.order())
        {
            list.back().curve.push_back({timeline.times()[n], values[n]});
        }
        add(nameOfPeak, unit,
            std::isnan(list.back().value)
                ? NAN
                : *std::max_element(values.begin(), values.end()));
    }
};

double dynamicPressure(const Fluid& fluid, double speed)
{
    return fluid.density / 2 * speed * speed;
}

void addVessel(
    MarkerAdder site, const FlowRecord& record,
    const FlowRecord::Vessel& vessel, const Gauge& gauge, double forwards)
{
    std::vector<double> rates = vessel.rates;
    for (double& rate : rates)
    {
        rate *= forwards;
    }
    site.addCurve("flowRate", "peakFlowRate", "m3/s", rates);
    if (record.timeline.coversBeat())
    {
        const auto [forward, backward] = std::isnan(rates.front())
                                             ? std::array<double, 2>{NAN, NAN}
                                             : record.timeline.integrals(rates);
        site.add("strokeVolume", "m3", forward);
        site.add("regurgitantVolume", "m3", backward);
        site.add(
            "regurgitantFraction", "1",
            forward != 0 ? backward / forward : NAN);
    }
    site.add("peakVelocity", "m/s", vessel.peakSpeed);
    site.add(
        "simplifiedBernoulliDrop", "Pa",
        dynamicPressure(record.fluid, vessel.peakSpeed));
    site.addCurve(
        "wallShearStress", "peakWallShearStress", "Pa", vessel.shearStresses);
    if (record.timeline.coversBeat())
    {
        site.add(
            "oscillatoryShearIndex", "1",
            meanAround(
                gauge, record.wall,
                [](const ShearHistory& shear)
                { return shear.oscillatoryIndex(); }));
    }
}

//- The time at which most flows through a gauge is that of the field w of
//  WorkEnergy, so it says which ends are inlets
double
rateAtPeak(const FlowRecord& cfd, const MarkerSites& sites, std::size_t gauge)
{
    const std::vector<double>& times = cfd.timeline.times();
    const double peak = timelineOf(sites).times()[sites.truth.peakFrame];
    const auto nearest = std::min_element(
        times.begin(), times.end(),
        [peak](double a, double b)
        { return std::abs(a - peak) < std::abs(b - peak); });
    return cfd.vessels[gauge].rates[nearest - times.begin()];
}

void addSegment(
    MarkerAdder site, const FlowRecord& record, const FlowRecord& cfd,
    const MarkerSites& sites, std::size_t n)
{
    const FlowRecord::OfSegment& segment = record.segments[n];
    double peakSpeed = segment.peakSpeed;
    double mostInflow = 0;
    double inletSpeed = NAN;
    for (const Segment::End& end : sites.segments[n].ends)
    {
        const double inflow = -end.sign * rateAtPeak(cfd, sites, end.gauge);
        (inflow > 0 ? site.from : site.to)
            .push_back(sites.truth.measured[end.gauge].name);
        peakSpeed = std::fmax(peakSpeed, record.vessels[end.gauge].peakSpeed);
        if (inflow > mostInflow)
        {
            mostInflow = inflow;
            inletSpeed = record.vessels[end.gauge].peakSpeed;
        }
    }
    if (site.from.empty() || site.to.empty())
    {
        return;
    }

    site.addCurve(
        "pressureDrop", "peakPressureDrop", "Pa",
        segment.balance.drops(record.timeline));
    site.add(
        "bernoulliDrop", "Pa",
        dynamicPressure(record.fluid, peakSpeed)
            - dynamicPressure(record.fluid, inletSpeed));
}

} // namespace

std::vector<Marker> markersOf(
    const FlowRecord& record, const FlowRecord& cfd, const MarkerSites& sites)
{
    std::vector<Marker> list;
    for (std::size_t n = 0; n < record.vessels.size(); ++n)
    {
        const Gauge& gauge = sites.truth.measured[n];
        addVessel(
            {list, record.timeline, {gauge.name}}, record, record.vessels[n],
            gauge, cfd.timeline.mean(cfd.vessels[n].rates) < 0 ? -1 : 1);
    }
    for (std::size_t n = 0; n < record.segments.size(); ++n)
    {
        addSegment({list, record.timeline}, record, cfd, sites, n);
    }
    if (sites.hasVolume)
    {
        MarkerAdder all{list, record.timeline};
        all.addCurve(
            "kineticEnergy", "peakKineticEnergy", "J", record.kineticEnergies);
        all.addCurve("vorticity", "peakVorticity", "1/s", record.vorticities);
    }
    return list;
}

} // namespace mri
