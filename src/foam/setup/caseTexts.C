// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "Protocol.H"
#include "blood.H"
#include "caseTexts.H"
#include "copiedScan.H"
#include "flowChoices.H"
#include "scannerTexts.H"
#include "sequenceTexts.H"

#include <filesystem>
#include <iomanip>

namespace Foam
{
namespace
{

using mri::text;

mri::ProtocolWishes wishesOf(
    const setupOptions& options, const mri::SlicePlacement& slice,
    scalar peakSpeed, scalar period)
{
    mri::ProtocolWishes wishes{
        peakSpeed,
        options.sequence == "flash" ? 0 : period,
        options.venc,
        mri::directionsNamed(options.encodingOrDefault(slice.liesAlongFlow)),
        options.cardiacPhases,
        mri::referenceNamed(options.encoding.value_or(""))};
    wishes.hasTissue = options.hasBody;
    wishes.demanded.TE = options.TE.value_or(0);
    wishes.demanded.TR = options.TR.value_or(0);
    wishes.demanded.flipAngle = options.flipAngle.value_or(0) * mri::degree;
    wishes.demanded.asymmetricEcho = options.asymmetricEcho.value_or(0);
    if (options.like)
    {
        wishes.copied = copiedValues(*options.like);
        if (!options.venc && options.like->venc() > 0)
        {
            wishes.venc = options.like->venc();
        }
    }
    return wishes;
}

std::string flowText(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice, const mri::Protocol& choice)
{
    const flowSettings& flow = inspection.flow;
    const bool steady = flow.type == flowSettings::kind::steady;
    std::string body =
        entryLine(1, "type", steady ? "steady" : "transient")
        + entryLine(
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
        body += entryLine(1, "startTime", inspection.firstTime)
                + entryLine(
                    1, "period", text(std::setprecision(12), flow.period),
                    "this much of the flow repeats");
    }
    body += flow.region.empty() ? "" : entryLine(1, "region", flow.region);
    body += flow.names.U != "U" ? entryLine(1, "U", flow.names.U) : "";
    body += options.phi ? entryLine(1, "phi", flow.names.phi) : "";
    body += inspection.turbulent
                ? "\n    // The case has a RAS model. Its eddies last CL "
                  "k/epsilon.\n    turbulence      { CL 0.3; }\n"
                : "";
    if (flow.names.scale != 1)
    {
        body += entryLine(
                    1, "scale", text(flow.names.scale),
                    "metres in a unit of the mesh")
                + entryLine(
                    1, "velocityScale", text(flow.names.velocityScale),
                    "m/s in a unit of the velocity");
    }
    const scalar extension = usefulExtension(
        inspection.openings, slice, inspection.peakSpeed * choice.summary.TE);
    if (extension > 0)
    {
        body += "\n    // The vessel does not end with the mesh. A longer one "
                "might fold into the image.\n"
                + entryLine(
                    1, "extend", text(extension), "metres beyond each opening");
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
               + entryLine(1, "maxStates", needsPaths(inspection) ? "3" : "9");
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
        return reason + entryLine(1, "maxStates", text(2 * nPulses + 5));
    }

    // A spoiled state needs as many pulses to come back as it took to make it
    return reason
           + entryLine(
               1, "maxStates", text(max(2 * std::floor(nPulses / 2) + 1, 5.0)))
           + entryLine(
               1, "foldWarning", "0.5",
               "for echo cells: the rest leave before they refocus");
}

std::string pointsOfSlabText()
{
    return "\n    // A slab has so many voxels that each would get too few\n"
           + entryLine(1, "pointsPerVoxel", "192");
}

std::string
slabText(const flowInspection& inspection, const mri::Protocol& choice)
{
    // Up to so many voxels of fluid, each gets the usual number of particles
    constexpr scalar fewVoxels = 5e3;
    const mri::PhaseContrastSettings& scan = choice.settings;
    const scalar voxel = scan.fieldOfView[0] / scan.matrix[0];
    return pointsOfSlabText()
           + (inspection.volume > fewVoxels * pow3(voxel)
                  ? entryLine(1, "particlesPerVoxel ", "96")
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
                        "mesh would mix\n    // fresh blood with saturated "
                        "blood there, above all in eddies.\n"))
               + entryLine(1, "scheme", "paths")
               + entryLine(1, "precision", "single", "of the particles' states")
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
           + entryLine(1, "scheme", secondOrder ? "linearUpwind" : "upwind");
}

//- For the scans whose contrast comes of what the blood has met before
std::string
longHistoryText(const setupOptions& options, const flowInspection& inspection)
{
    if (inspection.barsPaths)
    {
        return "    // Paths cannot cross a periodic mesh or a wedge.\n"
               + entryLine(1, "scheme", "linearUpwind");
    }
    std::string body =
        "    // The contrast comes of the blood's history, which a mesh would "
        "blur.\n"
        + entryLine(1, "scheme", "paths")
        + entryLine(1, "precision", "single", "of the particles' states");
    if (options.sequence == "timeOfFlight")
    {
        return body + "\n    // RF spoiling keeps later echoes weak\n"
               + entryLine(1, "maxStates", "9") + pointsOfSlabText();
    }
    if (options.sequence != "balanced")
    {
        body += "\n    // Many earlier pulses have echoes\n"
                + entryLine(1, "maxStates", "45");
    }
    if (options.sequence != "radialFlow")
    {
        const bool isBlack = options.sequence == "blackBlood";
        body += "\n    // With no spoiling, the blood's signal lies in fine "
                "streaks\n"
                + entryLine(1, "pointsPerVoxel", isBlack ? "384" : "256")
                + entryLine(1, "particlesPerVoxel ", "192");
    }
    return body;
}

std::string propertiesText(
    const setupOptions& options, const flowInspection& inspection,
    const mri::SlicePlacement& slice, const mri::Protocol& choice,
    const std::optional<mri::Torso>& torso)
{
    const mri::Blood blood = mri::bloodAt(options.fieldStrength);
    return header("mriProperties")
           + text(
               "// Typical of arterial blood at ", blood.fieldStrength,
               " T, in seconds\nspins\n{\n")
           + entryLine(1, "T1", mri::figure(blood.T1))
           + entryLine(1, "T2", mri::figure(blood.T2)) + "}\n\n"
           + scannerText(options, slice, torso) + "flow\n{\n"
           + flowText(options, inspection, slice, choice) + "}\n\nnumerics\n{\n"
           + (options.isSpoiledCartesian()
                  ? schemeText(inspection, choice, slice.partitions > 1)
                        + statesText(inspection, slice, choice)
                  : longHistoryText(options, inspection))
           + "\n    // The gradients wind the phase faster than a CFD mesh "
             "resolves\n"
           + entryLine(1, "frame", "moving")
           + "\n    // Once the spins' history repeats itself, it is not "
             "played again\n"
           + entryLine(1, "history", "reuse") + "}\n";
}

std::string controlText(const mri::Protocol& choice)
{
    return header("controlDict") + entryLine(0, "application", "blochFoam")
           + entryLine(
               0, "startFrom", "startTime", "latestTime resumes a stopped run")
           + entryLine(0, "startTime", "0") + entryLine(0, "stopAt", "endTime")
           + entryLine(
               0, "endTime", "1000000", "the run ends with the sequence")
           + entryLine(0, "deltaT", "1", "only an upper limit")
           + entryLine(0, "writeControl", "runTime")
           + entryLine(
               0, "writeInterval",
               text(std::setprecision(1), choice.duration / 3),
               "M and a checkpoint")
           + entryLine(0, "writeFormat", "binary");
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
           + entryLine(0, "numberOfSubdomains ", text(nParts))
           + entryLine(0, "method", "simple") + "coeffs          { n "
           + shown(cuts) + "; }\n";
}

} // namespace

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
    const mri::SlicePlacement& slice, const std::optional<mri::Torso>& torso)
{
    scalar peakSpeed = 0;
    for (const mri::Index cell : slice.cells)
    {
        peakSpeed = max(peakSpeed, inspection.peakSpeeds[cell]);
    }
    const auto [choice, sequenceDict] = chooseSequence(
        options, wishesOf(options, slice, peakSpeed, inspection.flow.period),
        slice);
    std::for_each(
        choice.compromises.begin(), choice.compromises.end(), warnUser);
    if (options.like)
    {
        reportCopy(options, choice, inspection.flow.period);
    }
    if (options.isCartesianPhaseContrast() && inspection.flow.period > 0
        && choice.settings.period == 0)
    {
        warnUser("the flow's period is too short for two frames, so the scan "
                 "is no cine.");
    }
    if (options.measuresVelocity() && choice.settings.venc < peakSpeed)
    {
        warnUser(mri::text(
            "the venc is below the peak speed of ", peakSpeed,
            " m/s in the slice, so velocities may alias."));
    }
    return {
        {"constant/sequenceDict", sequenceDict},
        {"constant/mriProperties",
         propertiesText(options, inspection, slice, choice, torso)},
        {"system/controlDict", controlText(choice)},
        {"system/decomposeParDict", decompositionText(inspection)},
        {options.mriCase.name() + ".foam", ""}};
}

} // namespace Foam
