// SPDX-License-Identifier: GPL-3.0-or-later

#include "scannerTexts.H"

#include "Error.H"
#include "Findings.H"
#include "copiedScan.H"
#include "entryTexts.H"
#include "mriConstants.H"
#include "namedTissues.H"

#include <iomanip>

namespace Foam
{
namespace
{

using mri::text;

//- Loops on an elliptic cylinder about the third of some axes, with these radii
//  and half this height [m]. From eight on they make two rings, so that they
//  also differ along that axis.
std::string
coilsText(label nCoils, const mri::Placement& place, const mri::Vec3& reach)
{
    std::string body = "\n    // Loops about the main field, each with a "
                       "sensitivity of 1 at its centre\n    coils\n    {\n";
    for (label n = 0; n < nCoils; ++n)
    {
        const scalar angle = mri::twoPi * n / nCoils;
        const mri::Vec3 centre{
            reach.x * std::cos(angle), reach.y * std::sin(angle),
            nCoils < 8 ? 0 : (n % 2 ? 0.6 : -0.6) * reach.z};
        const mri::Vec3 inwards{
            -reach.y * std::cos(angle), -reach.x * std::sin(angle), 0};
        body += text(
            "        coil", n, " { type loop; centre ",
            shown(place.inCase(centre)), "; normal ",
            shown(transposeTimes(place.axes, (1 / mag(inwards)) * inwards)),
            "; radius ", std::setprecision(3), 0.7 * min(reach.x, reach.y),
            "; }\n");
    }
    return body + "    }\n";
}

//- Just outside the image, about the z axis
std::string coilsAboutImage(label nCoils, const mri::SlicePlacement& slice)
{
    const mri::Tensor3& axes = slice.geometry.axes;
    const mri::Vec3 reach = 0.5
                            * (slice.fieldOfView[0] * cmptMag(axes.x)
                               + slice.fieldOfView[1] * cmptMag(axes.y)
                               + slice.thickness * cmptMag(axes.z));
    const scalar distance = max(1.1 * std::hypot(reach.x, reach.y), reach.z);
    return coilsText(
        nCoils, {slice.geometry.centre}, {distance, distance, reach.z});
}

std::string coilsAboutTorso(label nCoils, const mri::Torso& torso)
{
    const mri::Vec3 reach = torso.reach();
    return entryLine(
               1, "fieldDirection", shown(torso.placement.axes.z),
               "towards the head")
           + coilsText(
               nCoils, torso.placement,
               {1.3 * reach.x, 1.45 * reach.y, 0.4 * reach.z});
}

std::string bodyText(const mri::Torso& torso)
{
    std::string body = text(
                           "// A torso of ", std::setprecision(2), torso.scale,
                           " times an adult's size. Its tissues have published "
                           "values.\ntissue\n{\n")
                       + entryLine(1, "labels", text('"', bodyFile, '"'))
                       + "    types\n    {\n";
    for (std::size_t n = 0; n < mri::Torso::tissues.size(); ++n)
    {
        body += text(
            "        ", std::left, std::setw(12), mri::Torso::tissues[n],
            "{ label ", n + 1, "; }\n");
    }
    return body
           + "    }\n}\n\n// For a patient who breathes, and whose beats "
             "differ:\n// patient { breathing { amplitude "
           + shown(
               torso.scale
               * transposeTimes(torso.placement.axes, {0, 0.003, -0.012}))
           + "; period 4; } variation 0.05; }\n\n";
}

std::string muscleText(scalar fieldStrength)
{
    const mri::RelaxationTimes muscle = mri::relaxationAt(
        mri::namedTissues().at("muscle").published, fieldStrength);
    return text(
               "// Still muscle around the vessel, as at ",
               muscle.fieldStrength, " T\ntissue\n{\n")
           + entryLine(1, "T1", mri::figure(muscle.T1))
           + entryLine(1, "T2", mri::figure(muscle.T2)) + "}\n\n";
}

std::string outputText(const setupOptions& options)
{
    std::string body =
        options.caseIsLps ? entryLine(1, "niftiAxes", "LPS") : "";
    if (options.like)
    {
        const mri::VoxelOrder order = voxelOrderOf(*options.like);
        const auto number = [&order](int n)
        { return (order.isReversed[n] ? -1.0 : 1.0) * (order.axes[n] + 1); };
        body += entryLine(
            1, "voxelOrder", shown({number(0), number(1), number(2)}),
            "as in the scan that was copied");
    }
    return body.empty() ? "" : "output\n{\n" + body + "}\n\n";
}

} // namespace

std::string scannerText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const std::optional<mri::Torso>& torso)
{
    return "scanner\n{\n"
           + entryLine(
               1, "fieldStrength", text(options.fieldStrength),
               "T1 and T2 do not follow it")
           + (options.snr
                  ? text("    noise           { snr ", *options.snr, "; }\n")
                  : "")
           + (options.sequence == "blackBlood" ? entryLine(
                  1, "pulsesReachUpstream ", "yes",
                  "blood enters the mesh inverted")
                                               : "")
           + (torso ? coilsAboutTorso(options.nCoils.value_or(8), *torso)
              : options.nCoils ? coilsAboutImage(*options.nCoils, slice)
                               : "")
           + "}\n\n"
           + (torso                   ? bodyText(*torso)
              : options.needsTissue() ? muscleText(options.fieldStrength)
                                      : "")
           + outputText(options);
}

} // namespace Foam
