// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowRecord.H"
#include "MeanFields.H"
#include "PeakSpeed.H"

namespace mri
{
namespace
{

//- Through each voxel of a gauge, times a sign [m^3/s]
Weights ratesOf(const Gauge& gauge, const Image& image, double sign)
{
    Weights rates = gauge.areas;
    for (auto& [voxel, rate] : rates)
    {
        rate *= sign * dot(image.velocity[voxel], gauge.normal);
    }
    return rates;
}

std::map<Index, Vec3> shearRatesOf(
    const std::vector<WallPoint>& wall, const VesselVoxels& voxels,
    const Image& image, const std::vector<MovedCell>& moved)
{
    std::map<Index, Vec3> rates;
    for (const WallPoint& point : wall)
    {
        if (const auto rate = voxels.shearRate(
                image, point,
                moved.empty() ? Vec3{} : moved[point.cell].velocity))
        {
            rates[point.face] = *rate;
        }
    }
    return rates;
}

void addSegments(
    const MarkerSites& sites, const std::vector<Image>& images,
    FlowRecord& record)
{
    const VesselVoxels voxels(sites.series.grid, sites.truth.averageOf(0));
    const Image& atPeak = images[sites.truth.peakFrame];
    const std::vector<Motion> motions = voxels.motions(atPeak);
    for (const Segment& segment : sites.segments)
    {
        const Weights volumes = voxels.volumes(segment.shares);
        std::vector<Weights> outflows;
        outflows.reserve(segment.ends.size());
        for (const Segment::End& end : segment.ends)
        {
            outflows.push_back(
                ratesOf(sites.truth.measured[end.gauge], atPeak, end.sign));
        }
        PeakSpeed peak;
        for (const Image& image : images)
        {
            peak.add(voxels, image, volumes);
        }
        record.segments.push_back(
            {{sites.fluid, volumes, outflows, motions},
             peak.estimate(sites.mostNoise)});
    }
}

} // namespace

FlowRecord
recordScan(const MarkerSites& sites, const std::vector<Image>& images)
{
    SeriesTruth& truth = sites.truth;
    FlowRecord record{
        sites.fluid, timelineOf(sites),
        std::vector<FlowRecord::Vessel>(truth.measured.size())};
    if (!sites.segments.empty())
    {
        addSegments(sites, images, record);
    }

    MeanFields fields(truth.whole.mesh, truth.whole.flow);
    std::vector<PeakSpeed> peaks(truth.measured.size());
    std::vector<WallPoint> wall;
    Weights volumes;
    for (std::size_t frame = 0; frame < images.size(); ++frame)
    {
        const Image& image = images[frame];
        const VesselVoxels voxels(sites.series.grid, truth.averageOf(frame));
        if (frame == 0 || truth.whole.meshAt)
        {
            wall = sites.wallIn(frame);
            volumes = voxels.volumes();
        }
        const std::vector<Gauge>& gauges = truth.measuredIn(frame);
        for (std::size_t n = 0; n < gauges.size(); ++n)
        {
            record.vessels[n].rates.push_back(
                gauges[n].rateOf(image.velocity, sites.series.encoding));
            peaks[n].add(voxels, image, gauges[n].areas);
        }

        // A segmentation that follows the wall also tells its velocity
        const FlowField ofMesh =
            truth.whole.meshAt ? fields(truth.sharesOf(frame)) : FlowField();
        record.addWall(
            frame, shearRatesOf(wall, voxels, image, ofMesh.moved), gauges);
        if (sites.hasVolume)
        {
            record.addVolume(voxels.motions(image), volumes);
        }
    }
    for (std::size_t n = 0; n < peaks.size(); ++n)
    {
        record.vessels[n].peakSpeed = peaks[n].estimate(sites.mostNoise);
    }
    return record;
}

} // namespace mri
