// SPDX-License-Identifier: GPL-3.0-or-later

#include "sidecar.H"

#include "files.H"

#include <nlohmann/json.hpp>

namespace mri
{

void writeSidecar(
    const std::string& path, const ScanDescription& scan,
    const ImageSeries& series, const VoxelOrder& order,
    const std::vector<Vec3>& encoded, double period)
{
    const auto phaseAxis =
        std::find(order.axes.begin(), order.axes.end(), 1) - order.axes.begin();
    nlohmann::ordered_json keys{
        {"Manufacturer", "blochFoam"},
        {"Simulated", true},
        {"MagneticFieldStrength", scan.fieldStrength},
        {"MRAcquisitionType", series.grid.size[2] > 1 ? "3D" : "2D"},
        {"EchoTime", scan.TE},
        {"RepetitionTime", scan.TR},
        {"FlipAngle", scan.flipAngle},
        {"PhaseEncodingAxis", std::array{"i", "j", "k"}[phaseAxis]},
        {"Units", "m/s"},
        {"VectorAxes", "RAS"},
        {"HeartbeatPeriod", period}};
    for (std::size_t n = 0; n < encoded.size(); ++n)
    {
        keys["Venc"].push_back(series.encoding.components[n].venc);
        keys["VencDirections"].push_back(
            {encoded[n].x, encoded[n].y, encoded[n].z});
    }
    for (const FrameTime& time : series.times)
    {
        keys["FrameTimes"].push_back(time.mean);
    }
    writeAtomically(
        path, [&](std::ostream& out) { out << keys.dump(2) << '\n'; });
}

} // namespace mri
