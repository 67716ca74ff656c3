// SPDX-License-Identifier: GPL-3.0-or-later

#include "scannerTexts.H"

#include "Error.H"
#include "copiedScan.H"
#include "entryTexts.H"
#include "mriConstants.H"

#include <iomanip>

namespace Foam
{
namespace
{

using mri::text;

//- Loops on a cylinder about the main field, just outside the image. From eight
//  on they make two rings, so that they also differ along the field.
std::string coilsText(label nCoils, const mri::SlicePlacement& slice)
{
    const mri::Tensor3& axes = slice.geometry.axes;
    const mri::Vec3 reach = 0.5
                            * (slice.fieldOfView[0] * cmptMag(axes.x)
                               + slice.fieldOfView[1] * cmptMag(axes.y)
                               + slice.thickness * cmptMag(axes.z));
    const scalar distance = max(1.1 * std::hypot(reach.x, reach.y), reach.z);
    std::string body = "\n    // Loops about the z axis, each with a "
                       "sensitivity of 1 at its centre\n    coils\n    {\n";
    for (label n = 0; n < nCoils; ++n)
    {
        const scalar angle = mri::twoPi * n / nCoils;
        const mri::Vec3 outwards{std::cos(angle), std::sin(angle), 0};
        const mri::Vec3 height{
            0, 0, nCoils < 8 ? 0 : (n % 2 ? 0.6 : -0.6) * reach.z};
        body += text(
            "        coil", n, " { type loop; centre ",
            shown(slice.geometry.centre + distance * outwards + height),
            "; normal ", shown(-outwards), "; radius ", std::setprecision(3),
            0.7 * distance, "; }\n");
    }
    return body + "    }\n";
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

//- Nothing for a value that is the default
std::string lineUnless(scalar usual, const char* key, scalar value)
{
    return value == usual ? "" : entryLine(0, key, text(value));
}

} // namespace

std::string
scannerText(const setupOptions& options, const mri::SlicePlacement& slice)
{
    return "scanner\n{\n"
           + entryLine(
               1, "fieldStrength", text(options.fieldStrength),
               "T1 and T2 do not follow it")
           + (options.snr
                  ? text("    noise           { snr ", *options.snr, "; }\n")
                  : "")
           + (options.nCoils ? coilsText(*options.nCoils, slice) : "") + "}\n\n"
           + outputText(options);
}

std::string sequenceText(
    const setupOptions& options, const mri::SlicePlacement& slice,
    const mri::Protocol& choice, scalar peakSpeed)
{
    const mri::PhaseContrastSettings& scan = choice.settings;
    std::string body =
        header("sequenceDict")
        + "// blochSequence prints and draws this sequence. Units are SI and "
          "degrees.\n"
        + entryLine(
            0, "type", options.measuresVelocity() ? "phaseContrast" : "flash",
            "blocks, flash, phaseContrast, pulseq")
        + "\n// The slice's normal is read x phase: "
        + shown(slice.geometry.axes.z) + "\ngeometry\n{\n"
        + entryLine(1, "centre", shown(slice.geometry.centre))
        + entryLine(1, "read", shown(slice.geometry.axes.x))
        + entryLine(1, "phase", shown(slice.geometry.axes.y)) + "}\n\n"
        + entryLine(0, "sliceThickness", text(scan.sliceThickness))
        + entryLine(
            0, "fieldOfView",
            text('(', scan.fieldOfView[0], ' ', scan.fieldOfView[1], ')'),
            text("voxels of ", 1e3 * slice.voxel(), " mm"))
        + entryLine(
            0, "matrix",
            text(
                '(', scan.matrix[0], ' ', scan.matrix[1],
                scan.partitions > 1 ? text(' ', scan.partitions) : "", ')'))
        + "\n// With no TR and TE, the shortest are used\n"
        + lineUnless(0, "TE", scan.TE) + lineUnless(0, "TR", scan.TR)
        + entryLine(0, "flipAngle", text(scan.flipAngle / mri::degree))
        + text(
            "rf              { duration ", scan.pulseDuration,
            "; timeBandwidth ", scan.timeBandwidth, "; }\n")
        + entryLine(0, "readoutDuration", text(scan.readoutDuration))
        + entryLine(
            0, "spoilerCycles", text(scan.spoilerCycles), "across the slice")
        + (slice.flat ? entryLine(
               0, "readSpoilerCycles ", text(scan.readSpoilerCycles),
               "a flat mesh may be too thin for that")
                      : "")
        + entryLine(
            0, "dummies", text(scan.dummies),
            "repetitions before the first line");
    if (options.measuresVelocity())
    {
        body +=
            '\n'
            + entryLine(
                0, "venc", text(scan.venc),
                options.venc || options.like || peakSpeed == 0
                    ? "m/s"
                    : text(
                        "m/s, with a quarter to spare for the slice's peak of ",
                        std::setprecision(3), peakSpeed))
            + entryLine(
                0, "encoding", options.encodingOrDefault(slice.liesAlongFlow),
                "slice, read, phase, inPlane, all, balanced, icosahedral")
            + lineUnless(1, "asymmetricEcho", scan.asymmetricEcho)
            + lineUnless(1, "partialFourier", scan.sampling.partialFourier[0]);
    }
    if (scan.period > 0)
    {
        body += entryLine(
                    0, "cardiacPhases", text(scan.cardiacPhases),
                    "over the flow's period")
                + entryLine(
                    0, "dummyBeats", text(scan.dummyBeats),
                    "those after the history settles cost nothing")
                + "\n// Each beat gives a cardiac phase as many lines as fit. "
                  "Fewer are sharper in time.\n// "
                + entryLine(0, "linesPerBeat", "1");
    }
    return body;
}

} // namespace Foam
