// SPDX-License-Identifier: GPL-3.0-or-later

#include "SeriesTruth.H"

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

std::vector<Gauge>
SeriesTruth::gaugesOf(std::size_t frame, std::set<std::string>& warnings)
{
    const ImageGrid& grid = series_.grid;
    std::string lines;
    std::vector<Gauge> gauges =
        grid.size[2] > 1 ? planeGauges(meshOf(frame), grid, whole.planes, lines)
                         : lumenGauges(meshOf(frame), grid, averageOf(frame));
    warnings.insert(lines);
    return gauges;
}

} // namespace mri
