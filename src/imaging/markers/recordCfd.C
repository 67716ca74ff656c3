// SPDX-License-Identifier: GPL-3.0-or-later

#include "FlowRecord.H"
#include "MeanFields.H"
#include "SmoothVelocity.H"

namespace mri
{
namespace
{

//- The CFD's flow in the cells that an image shows, at one time after another
class CfdSampler
{
    const Mesh& mesh_;

    const std::vector<WallPoint> wall_;
    std::vector<Index> cells_;
    std::optional<SmoothVelocity> smooth_;

    //- Unless the flow is a solver's: a fit at the wall, to the cells alone. A
    //  formula or a measurement is zero on a smooth wall, and not on its
    //  facets.
    std::optional<SmoothVelocity> atWall_;

public:
    //- The part of each cell that is in the image [m^3]
    Weights volumes;

    FlowField field;
    std::vector<Motion> motions;

    CfdSampler(const MarkerSites& sites, std::size_t frame)
        : mesh_(sites.truth.meshOf(frame)),

          wall_(sites.wallIn(frame)),
          motions(mesh_.nCells())
    {
        for (const VoxelAverage::Overlap& overlap :
             sites.truth.averageOf(frame).overlaps())
        {
            volumes[overlap.cell] += overlap.volume;
        }
        for (const auto& [cell, volume] : volumes)
        {
            cells_.push_back(static_cast<Index>(cell));
        }
        smooth_.emplace(mesh_, sites.truth.survey(), cells_);
        if (!sites.truth.survey().holdsMeans && !wall_.empty())
        {
            std::vector<Index> owners(wall_.size());
            std::transform(
                wall_.begin(), wall_.end(), owners.begin(),
                [](const WallPoint& point) { return point.cell; });
            atWall_.emplace(mesh_, sites.truth.survey(), owners, false);
        }
    }

    void sample(FlowField next)
    {
        field = std::move(next);
        smooth_->fit(field);
        if (atWall_)
        {
            atWall_->fit(field);
        }
        for (const Index cell : cells_)
        {
            const Vec3 centre = mesh_.centre(cell);
            const auto slope = [&](const Vec3& direction)
            { return smooth_->derivative(cell, centre, direction); };
            motions[cell] = {
                smooth_->at(cell, centre),
                {slope({1, 0, 0}), slope({0, 1, 0}), slope({0, 0, 1})}};
        }
    }

    //- By face [1/s]
    std::map<Index, Vec3> shearRates() const
    {
        // A solver has balanced its forces with the slope to the first cell, so
        // for a solution that is truer than the slope of any fit
        std::map<Index, Vec3> rates;
        for (const WallPoint& point : wall_)
        {
            const Vec3 slip =
                field.velocity[point.cell]
                - (field.moved.empty() ? Vec3{}
                                       : field.moved[point.cell].velocity);
            const double depth =
                std::abs(
                    dot(mesh_.centre(point.cell) - point.place, point.inward))
                + 1e-15;
            rates[point.face] = point.tangentialPart(
                atWall_
                    ? atWall_->derivative(point.cell, point.place, point.inward)
                    : (1 / depth) * slip);
        }
        return rates;
    }

    double speedIn(std::size_t cell) const
    {
        return mag(motions[cell].velocity);
    }

    //- In its plane [m/s]
    double peakSpeedIn(const Gauge& gauge) const
    {
        double peak = 0;
        for (const Index cell : gauge.section.cells)
        {
            const Vec3 place =
                mesh_.centre(cell)
                - gauge.heightOf(mesh_.centre(cell)) * gauge.normal;
            peak = std::max(
                peak,
                volumes.count(cell) > 0 ? mag(smooth_->at(cell, place)) : 0);
        }
        return peak;
    }

    //- Through a gauge, times a sign. The two cells of a face share its flux,
    //  the nearer to the plane the more [m^3/s].
    Weights ratesOf(const Gauge& gauge, double sign) const
    {
        Weights rates;
        for (const CrossSection::Face& face : gauge.section.faces)
        {
            const auto [before, after] = face.cells;
            const auto height = [&](Index cell)
            { return gauge.heightOf(mesh_.centre(cell)); };
            const double flux = sign * face.sign * field.flux[face.number];
            const double ofAfter =
                before < 0  ? 1
                : after < 0 ? 0
                            : height(before) / (height(before) - height(after));
            rates[before < 0 ? after : before] += (1 - ofAfter) * flux;
            rates[after < 0 ? before : after] += ofAfter * flux;
        }
        return rates;
    }
};

//- The flow's corners in one period, and more times between those that are far
//  apart. Times between close snapshots would only show that those are joined
//  by straight lines.
std::vector<double> timesOfBeat(const Flow& flow, double period)
{
    const double fewestSteps = flow.constant()               ? 3
                               : flow.nextCorner(0) < period ? 12
                                                             : 48;
    const double longest = std::min(flow.longestStep(), period / fewestSteps);
    std::vector<double> times;
    for (double time = 0; time < (1 - 1e-9) * period;)
    {
        const double next = std::min(flow.nextCorner(time), period);
        const auto nSteps =
            static_cast<int>(std::ceil((next - time) / longest - 1e-6));
        for (int step = 0; step < nSteps; ++step)
        {
            times.push_back(time + (next - time) * step / nSteps);
        }
        time = next;
    }
    return times;
}

//- Its cells, with their volumes
Weights volumesOf(const Segment& segment, const CfdSampler& cfd)
{
    Weights volumes;
    for (const auto& [cell, volume] : cfd.volumes)
    {
        if (segment.shares[cell] > 0)
        {
            volumes[cell] = segment.shares[cell] * volume;
        }
    }
    return volumes;
}

//- The CFD must have been sampled at its peak
void addSegments(
    const MarkerSites& sites, const CfdSampler& cfd, FlowRecord& record)
{
    for (const Segment& segment : sites.segments)
    {
        std::vector<Weights> outflows;
        outflows.reserve(segment.ends.size());
        for (const Segment::End& end : segment.ends)
        {
            outflows.push_back(
                cfd.ratesOf(sites.truth.measured[end.gauge], end.sign));
        }
        record.segments.push_back(
            {{sites.fluid, volumesOf(segment, cfd), outflows, cfd.motions}});
    }
}

void addRatesAndPeaks(
    const MarkerSites& sites, const std::vector<Gauge>& gauges,
    const CfdSampler& cfd, FlowRecord& record)
{
    for (std::size_t n = 0; n < gauges.size(); ++n)
    {
        FlowRecord::Vessel& vessel = record.vessels[n];
        vessel.rates.push_back(gauges[n].rateOf(cfd.field));
        vessel.peakSpeed =
            std::max(vessel.peakSpeed, cfd.peakSpeedIn(gauges[n]));
    }
    for (std::size_t n = 0; n < sites.segments.size(); ++n)
    {
        double& peak = record.segments[n].peakSpeed;
        for (std::size_t cell = 0; cell < cfd.motions.size(); ++cell)
        {
            peak = sites.segments[n].shares[cell] >= 0.5
                       ? std::max(peak, cfd.speedIn(cell))
                       : peak;
        }
    }
}

} // namespace

FlowRecord recordCfd(const MarkerSites& sites)
{
    const SeriesTruth& truth = sites.truth;
    const GroundTruth& whole = truth.whole;
    FlowRecord record{
        sites.fluid, timelineOf(sites),
        std::vector<FlowRecord::Vessel>(truth.measured.size())};
    const bool hasOwnTimes =
        record.timeline.coversBeat() && !whole.meshAt
        && (whole.flow.constant()
            || std::abs(whole.flow.period() / whole.period - 1) < 1e-6);
    std::vector<double> flowTimes;
    if (hasOwnTimes)
    {
        flowTimes = timesOfBeat(whole.flow, whole.period);
        std::vector<double> inScan = flowTimes;
        for (double& time : inScan)
        {
            time -= whole.startTime;
        }
        record.timeline = {inScan, Heartbeat(whole.period)};
    }

    MeanFields fields(whole.mesh, whole.flow);
    std::optional<CfdSampler> cfd(std::in_place, sites, 0);
    if (!sites.segments.empty())
    {
        cfd->sample(fields(truth.sharesOf(truth.peakFrame)));
        addSegments(sites, *cfd, record);
    }
    for (std::size_t n = 0; n < record.timeline.times().size(); ++n)
    {
        if (n > 0 && whole.meshAt)
        {
            cfd.emplace(sites, n);
        }
        cfd->sample(fields(
            hasOwnTimes ? fieldShares(whole.flow, {flowTimes[n]})
                        : truth.sharesOf(n)));
        addRatesAndPeaks(sites, truth.measuredIn(n), *cfd, record);
        record.addWall(n, cfd->shearRates(), truth.measuredIn(n));
        if (sites.hasVolume)
        {
            record.addVolume(cfd->motions, cfd->volumes);
        }
    }
    return record;
}

} // namespace mri
