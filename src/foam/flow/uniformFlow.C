// SPDX-License-Identifier: GPL-3.0-or-later

#include "flows.H"
#include "readFunction.H"
#include "uniformFlow.H"

namespace Foam
{
namespace
{

const char* const allowedVelocity =
    "a velocity (x y z) or a Function1 of time: table, sine, csvFile, ...";

} // namespace

std::unique_ptr<mri::Flow>
makeUniformFlow(const mriSettings& settings, const meshView& mesh)
{
    const checkedDict dict = settings.properties().sub("flow");
    functionCorners corners;
    const auto U = readFunction<vector>(
        dict, "U", allowedVelocity, settings.caseDir, corners);
    const auto velocity =
        [U, dict, &mesh, doubted = std::make_shared<bool>()](double time)
    {
        const vector u = U->value(time);
        if (!std::isfinite(cmptSum(u)) || cmptMax(cmptMag(u)) > 1e6)
        {
            dict.fail(
                "U", mri::text("must be finite, but is not at ", time, " s"));
        }
        constexpr scalar usualMost = 12;
        if (mag(u) > usualMost && !std::exchange(*doubted, true))
        {
            dict.doubt("U", mag(u), usualMost, "m/s");
        }
        return mesh.geometry().toScan(u);
    };
    if (U->type() != "constant")
    {
        return std::make_unique<mri::UniformFlow>(
            mesh, velocity,
            [corners](double time) { return corners.after(time); },
            settings.flow.period);
    }
    const mri::Vec3 u = velocity(0);
    return isZero(u) ? std::make_unique<mri::Flow>()
                     : std::make_unique<mri::SteadyFlow>(
                         [&mesh, u] { return uniformField(mesh, u); });
}

} // namespace Foam
