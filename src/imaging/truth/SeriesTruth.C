// SPDX-License-Identifier: GPL-3.0-or-later

#include "SeriesTruth.H"

#include "planePlaces.H"

#include <sstream>

namespace mri
{

SeriesTruth::SeriesTruth(const GroundTruth& truth, const ImageSeries& series)
    : series_(series), whole(truth)
{
    followMesh();
}

void SeriesTruth::followMesh()
{
    if (whole.meshAt)
    {
        anatomies_.clear();
    }
    while (anatomies_.size() < series_.frames.size())
    {
        if (!whole.meshAt && !anatomies_.empty())
        {
            anatomies_.push_back(anatomies_.front());
            continue;
        }
        const std::shared_ptr<const Mesh> moved =
            whole.meshAt
                ? whole.meshAt(whole.startTime + timeOf(anatomies_.size()).mean)
                : nullptr;
        const Mesh& mesh = moved ? *moved : whole.mesh;
        anatomies_.push_back(std::make_shared<Anatomy>(Anatomy{
            moved,
            mesh,
            {mesh, whole.flow, series_.grid, !series_.layout.selective}}));
    }
}

std::vector<double> SeriesTruth::flowTimesOf(std::size_t frame) const
{
    std::vector<double> times = series_.measuresVelocity()
                                    ? timeOf(frame).times
                                    : std::vector<double>();
    for (double& time : times)
    {
        time += whole.startTime;
    }
    return times;
}

const FlowSurvey& SeriesTruth::survey() const
{
    if (!survey_)
    {
        double end = 0;
        for (const ImageData* frame : series_.frames)
        {
            end = std::max(end, whole.startTime + frame->centreTimes.back());
        }
        survey_.emplace(
            whole.mesh, whole.flow,
            whole.flow.period() > 0 ? whole.flow.period() : end,
            Communicator());
    }
    return *survey_;
}

double SeriesTruth::echoTime() const
{
    const ImageData& first = *series_.frames.front();
    const Acquisition& line =
        series_.layout.centralLine(first.slice, first.contrast, 0);
    return line.time(line.centreSample) - line.excited;
}

std::vector<FlowPlane>
SeriesTruth::planesOf(std::size_t frame, std::string& warnings)
{
    std::vector<FlowPlane> planes =
        placePlanes(whole, meshOf(frame), series_.grid, echoTime(), warnings);
    for (const Gauge& first : measured)
    {
        const Vec3 shift =
            first.centreIn(meshOf(frame)) - first.centreIn(meshOf(0));
        for (FlowPlane& plane : planes)
        {
            if (plane.name == first.name && plane.thickness == 0)
            {
                plane.centre += shift - dot(shift, plane.normal) * plane.normal;
            }
        }
    }
    return planes;
}

std::vector<Gauge>
SeriesTruth::gaugesOf(std::size_t frame, std::set<std::string>& warnings)
{
    const ImageGrid& grid = series_.grid;
    const Mesh& mesh = meshOf(frame);
    std::string lines;
    std::vector<Gauge> gauges =
        grid.size[2] > 1
            ? planeGauges(mesh, grid, planesOf(frame, lines), lines)
            : lumenGauges(mesh, grid, averageOf(frame));
    for (Gauge& gauge : gauges)
    {
        gauge.displacement = gauge.centreIn(mesh) - gauge.centreIn(whole.mesh);
    }
    std::istringstream in(lines);
    for (std::string line; std::getline(in, line);)
    {
        warnings.insert(line + '\n');
    }
    return gauges;
}

std::string SeriesTruth::warningsOfOpenings() const
{
    std::string lines;
    for (const Gauge& gauge : measured)
    {
        warnOfNearOpenings(
            gauge, whole, meshOf(0), series_.grid, echoTime(), lines);
    }
    return lines;
}

} // namespace mri
