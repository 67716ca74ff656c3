// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "Protocol.H"
#include "blood.H"
#include "caseTexts.H"
#include "flowChoices.H"

#include <filesystem>
#include <iomanip>

namespace Foam
{
namespace
{

using mri::text;

std::string header(const char* object)
{
    return text(
        "FoamFile\n{\n    version     2.0;\n    format      ascii;\n    class  "
        "     dictionary;\n    object      ",
        object, ";\n}\n\n");
}

//- "key value;  // comment"
std::string line(
    int depth, const char* key, const std::string& value,
    const std::string& comment = "")
{
    const std::string entry = text(
        std::string(4 * static_cast<std::size_t>(depth), ' '), std::left,
        std::setw(16), key, value, ';');
    return comment.empty()
               ? entry + '\n'
               : text(std::left, std::setw(35), entry, " // ", comment, '\n');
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
        + line(
            0, "type", options.measuresVelocity() ? "phaseContrast" : "flash",
            "blocks, flash, phaseContrast, pulseq")
        + "\n// The slice's normal is read x phase: "
        + shown(slice.geometry.axes.z) + "\ngeometry\n{\n"
        + line(1, "centre", shown(slice.geometry.centre))
        + line(1, "read", shown(slice.geometry.axes.x))
        + line(1, "phase", shown(slice.geometry.axes.y)) + "}\n\n"
        + line(0, "sliceThickness", text(scan.sliceThickness))
        + line(
            0, "fieldOfView",
            text('(', scan.fieldOfView[0], ' ', scan.fieldOfView[1], ')'),
            text("voxels of ", 1e3 * slice.voxel(), " mm"))
        + line(
            0, "matrix",
            text(
                '(', scan.matrix[0], ' ', scan.matrix[1],
                scan.partitions > 1 ? text(' ', scan.partitions) : "", ')'))
        + "\n// With no TR and TE, the shortest are used\n"
        + line(0, "flipAngle", text(scan.flipAngle / mri::degree))
        + text(
            "rf              { duration ", scan.pulseDuration,
            "; timeBandwidth ", scan.timeBandwidth, "; }\n")
        + line(0, "readoutDuration", text(scan.readoutDuration))
        + line(0, "spoilerCycles", text(scan.spoilerCycles), "across the slice")
        + (slice.flat ? line(
               0, "readSpoilerCycles ", text(scan.readSpoilerCycles),
               "a flat mesh may be too thin for that")
                      : "")
        + line(
            0, "dummies", text(scan.dummies),
            "repetitions before the first line");
    if (options.measuresVelocity())
    {
        body +=
            '\n'
            + line(
                0, "venc", text(scan.venc),
                options.venc || peakSpeed == 0
                    ? "m/s"
                    : text(
                        "m/s, with a quarter to spare for the slice's peak of ",
                        std::setprecision(3), peakSpeed))
            + line(
                0, "encoding", options.encodingOrDefault(slice.liesAlongFlow),
                "slice, read, phase, inPlane, all, balanced, icosahedral");
    }
    if (scan.period > 0)
    {
        body += line(
                    0, "cardiacPhases", text(scan.cardiacPhases),
                    "over the flow's period")
                + line(
                    0, "dummyBeats", text(scan.dummyBeats),
                    "those after the history settles cost nothing")
                + "\n// Each beat gives a cardiac phase as many lines as fit. "
                  "Fewer are sharper in time.\n// "
                + line(0, "linesPerBeat", "1");
    }
    return body;
}

std::string flowText(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice, const mri::Protocol& choice)
{
    const flowSettings& flow = inspection.flow;
    const bool steady = flow.type == flowSettings::kind::steady;
    std::string body =
        line(1, "type", steady ? "steady" : "transient")
        + line(
            1, "case",
            '"'
                + std::filesystem::relative(
                      flow.caseDir.c_str(), options.mriCase.c_str())
                      .string()
                + '"',
            "only read");
    if (steady)
    {
        body += "    // The latest time is used, now " + inspection.lastTime
                + "; the entry time picks another\n";
    }
    else
    {
        body += line(1, "startTime", inspection.firstTime)
                + line(
                    1, "period", text(std::setprecision(12), flow.period),
                    "this much of the flow repeats");
    }
    body += flow.region.empty() ? "" : line(1, "region", flow.region);
    body += flow.names.U != "U" ? line(1, "U", flow.names.U) : "";
    body += options.phi ? line(1, "phi", flow.names.phi) : "";
    body += inspection.turbulent
                ? "\n    // The case has a RAS model. Its eddies last CL "
                  "k/epsilon.\n    turbulence      { CL 0.3; }\n"
                : "";
    if (flow.names.scale != 1)
    {
        body += line(
                    1, "scale", text(flow.names.scale),
                    "metres in a unit of the mesh")
                + line(
                    1, "velocityScale", text(flow.names.velocityScale),
                    "m/s in a unit of the velocity");
    }
    const scalar extension = usefulExtension(
        inspection.openings, slice, inspection.peakSpeed * choice.summary.TE);
    if (extension > 0)
    {
        body +=
            "\n    // The vessel does not end with the mesh. A longer one "
            "might fold into the image.\n"
            + line(1, "extend", text(extension), "metres beyond each opening");
    }
    return body;
}

bool needsPaths(const flowInspection& inspection)
{
    // Even a small eddy is worth it
    constexpr scalar notableShare = 1e-3;
    return (inspection.shareAcrossRows > notableShare
            || inspection.peak.hasSlivers())
           && !inspection.barsPaths;
}

//- As few coherence states as the flow through the slice allows
std::string statesText(
    const flowInspection& inspection, const mri::SlicePlacement& slice,
    const mri::Protocol& choice)
{
    if (slice.partitions > 1)
    {
        return "\n    // At a small flip angle, later echoes are weak\n"
               + line(1, "maxStates", needsPaths(inspection) ? "3" : "9");
    }
    const scalar nPulses = choice.pulsesInSlice;
    if (nPulses > 15)
    {
        return "";
    }
    const std::string reason = text(
        "\n    // Blood meets about ", nPulses,
        " pulses in the slice, so few coherence states matter\n");
    if (inspection.flow.type != flowSettings::kind::steady)
    {
        // A spin gains two states with each pulse, and most of the time the
        // flow is slower than this
        return reason + line(1, "maxStates", text(2 * nPulses + 5));
    }

    // A spoiled state needs as many pulses to come back as it took to make it
    return reason
           + line(
               1, "maxStates", text(max(2 * std::floor(nPulses / 2) + 1, 5.0)))
           + line(
               1, "foldWarning", "0.5",
               "for echo cells: the rest leave before they refocus");
}

std::string
slabText(const flowInspection& inspection, const mri::Protocol& choice)
{
    // Up to so many voxels of fluid, each gets the usual number of particles
    constexpr scalar fewVoxels = 5e3;
    const mri::PhaseContrastSettings& scan = choice.settings;
    const scalar voxel = scan.fieldOfView[0] / scan.matrix[0];
    return "\n    // A slab has so many voxels that each would get too few\n"
           + line(1, "pointsPerVoxel", "192")
           + (inspection.volume > fewVoxels * pow3(voxel)
                  ? line(1, "particlesPerVoxel ", "96")
                  : "");
}

//- The most accurate scheme, or a cheaper one that is as good
std::string schemeText(
    const flowInspection& inspection, const mri::Protocol& choice, bool isSlab)
{
    if (needsPaths(inspection))
    {
        return (inspection.peak.hasSlivers()
                    ? "    // A few very thin cells would make the steps on "
                      "the mesh far too short.\n"
                    : text(
                        "    // In ", mri::percent(inspection.shareAcrossRows),
                        " of the volume the flow crosses the rows of cells. A "
                        "mesh "
                        "would mix\n"
                        "    // fresh blood with saturated blood there, above "
                        "all "
                        "in eddies.\n"))
               + line(1, "scheme", "paths")
               + line(1, "precision", "single", "of the particles' states")
               + (isSlab ? slabText(inspection, choice) : "");
    }
    const scalar smear = inspection.peak.smear(choice.summary.TE);
    const bool secondOrder = smear > 0.05 * choice.settings.sliceThickness;
    return text(
               inspection.barsPaths
                   ? "    // Paths cannot cross a periodic mesh or a wedge.\n"
                   : "    // The flow follows the rows of cells, so paths "
                     "would be no better.\n")
           + text(
               "    // By the echo, upwind transport smears M by ",
               std::setprecision(2), 1e3 * smear, " mm, which is\n    // ",
               secondOrder
                   ? "too much for this slice; second order is worth its cost"
                   : "little beside the slice, so the cheaper scheme will do",
               '\n')
           + line(1, "scheme", secondOrder ? "linearUpwind" : "upwind");
}

std::string propertiesText(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice, const mri::Protocol& choice)
{
    const mri::Blood blood = mri::bloodAt(options.fieldStrength);
    return header("mriProperties")
           + text(
               "// Typical of arterial blood at ", blood.fieldStrength,
               " T, in seconds\nspins\n{\n")
           + line(1, "T1", mri::figure(blood.T1))
           + line(1, "T2", mri::figure(blood.T2)) + "}\n\nscanner\n{\n"
           + line(
               1, "fieldStrength", text(options.fieldStrength),
               "T1 and T2 do not follow it")
           + "}\n\nflow\n{\n" + flowText(options, inspection, slice, choice)
           + "}\n\nnumerics\n{\n"
           + schemeText(inspection, choice, slice.partitions > 1)
           + statesText(inspection, slice, choice)
           + "\n    // The gradients wind the phase faster than a CFD mesh "
             "resolves\n"
           + line(1, "frame", "moving")
           + "\n    // Once the spins' history repeats itself, it is not "
             "played again\n"
           + line(1, "history", "reuse") + "}\n";
}

std::string controlText(const mri::Protocol& choice)
{
    return header("controlDict") + line(0, "application", "blochFoam")
           + line(
               0, "startFrom", "startTime", "latestTime resumes a stopped run")
           + line(0, "startTime", "0") + line(0, "stopAt", "endTime")
           + line(0, "endTime", "1000000", "the run ends with the sequence")
           + line(0, "deltaT", "1", "only an upper limit")
           + line(0, "writeControl", "runTime")
           + line(
               0, "writeInterval",
               text(std::setprecision(1), choice.duration / 3),
               "M and a checkpoint")
           + line(0, "writeFormat", "binary");
}

std::string decompositionText(const flowInspection& inspection)
{
    const label nParts = max(inspection.nProcessors, label(2));
    mri::Vec3 cuts{1, 1, 1};
    *std::array{&cuts.x, &cuts.y, &cuts.z}[inspection.longestAxis] = nParts;
    return header("decomposeParDict")
           + (inspection.nProcessors
                  ? "// The flow's decomposition is linked in. For another, "
                    "run decomposePar -force.\n"
                  : "// To run in parallel, first run decomposePar in this "
                    "case.\n")
           + line(0, "numberOfSubdomains ", text(nParts))
           + line(0, "method", "simple") + "coeffs          { n " + shown(cuts)
           + "; }\n";
}

} // namespace

std::string shown(const mri::Vec3& v)
{
    const auto tidy = [](scalar value)
    { return std::round(1e6 * value) / 1e6 + 0.0; };
    return text('(', tidy(v.x), ' ', tidy(v.y), ' ', tidy(v.z), ')');
}

caseTexts boilerplateTexts()
{
    const std::string unused = "// OpenFOAM demands this file, but blochFoam's "
                               "numerics are in mriProperties\n";
    std::string schemes = header("fvSchemes") + unused;
    for (const char* kind :
         {"ddt", "grad", "div", "laplacian", "interpolation", "snGrad"})
    {
        schemes += text(kind, "Schemes { default none; }\n");
    }
    return {
        {"system/fvSchemes", schemes},
        {"system/fvSolution", header("fvSolution") + unused}};
}

caseTexts mriTexts(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice)
{
    scalar peakSpeed = 0;
    for (const mri::Index cell : slice.cells)
    {
        peakSpeed = max(peakSpeed, inspection.peakSpeeds[cell]);
    }
    const mri::Protocol choice = mri::chooseProtocol(
        {peakSpeed, options.measuresVelocity() ? inspection.flow.period : 0,
         options.venc,
         mri::directionsNamed(options.encodingOrDefault(slice.liesAlongFlow)),
         options.cardiacPhases,
         mri::referenceNamed(options.encoding.value_or(""))},
        slice);
    if (options.measuresVelocity() && inspection.flow.period > 0
        && choice.settings.period == 0)
    {
        warnUser("the flow's period is too short for two frames, so the scan "
                 "is no cine.");
    }
    if (options.measuresVelocity() && choice.settings.venc < peakSpeed)
    {
        warnUser(mri::text(
            "-venc is below the peak speed of ", peakSpeed,
            " m/s in the slice, so velocities may alias."));
    }
    return {
        {"constant/sequenceDict",
         sequenceText(options, slice, choice, peakSpeed)},
        {"constant/mriProperties",
         propertiesText(options, inspection, slice, choice)},
        {"system/controlDict", controlText(choice)},
        {"system/decomposeParDict", decompositionText(inspection)},
        {options.mriCase.name() + ".foam", ""}};
}

} // namespace Foam
