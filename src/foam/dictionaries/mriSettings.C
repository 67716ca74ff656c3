// SPDX-License-Identifier: GPL-3.0-or-later

#include "Sample.H"
#include "mriSettings.H"
#include "readNumerics.H"
#include "readSequence.H"

#include "OSspecific.H"
#include "polyMesh.H"

#include <filesystem>
#include <set>

namespace Foam
{
namespace
{

fileName readFlowCase(const checkedDict& dict, const fileName& caseDir)
{
    const fileName path = dict.path("case", caseDir);
    if (!isDir(path))
    {
        dict.fail(
            "case",
            "must be the folder of an OpenFOAM case, but there is no " + path);
    }
    if (std::filesystem::equivalent(path.c_str(), caseDir.c_str()))
    {
        dict.fail(
            "case", "is this case itself, and nothing may be written into a "
                    "flow case. Make a separate MRI case with blochSetup");
    }
    return std::filesystem::canonical(path.c_str()).string();
}

std::optional<turbulenceSettings> readTurbulence(const checkedDict& flow)
{
    if (!flow.found("turbulence"))
    {
        return {};
    }
    const checkedDict dict =
        flow.sub("turbulence").allow({"CL", "lifetime", "R"});
    if (dict.found("CL") && dict.found("lifetime"))
    {
        dict.fail(
            "lifetime",
            "and CL both set how long eddies last; give one of them");
    }
    return turbulenceSettings{
        dict.number("CL", {1e-3, 100}, turbulenceSettings().CL),
        dict.number("lifetime", {1e-9, 1e3}, 0), dict.name("R", "")};
}

flowSettings readFlow(const checkedDict& dict, const fileName& caseDir)
{
    using kind = flowSettings::kind;
    flowSettings flow;
    if (!dict.found("type"))
    {
        dict.allow(flowFieldNames::keysWith(
            {"type", "case", "region", "time", "startTime", "endTime", "period",
             "turbulence", "extend"}));
    }
    flow.type = dict.choice<kind>(
        "type", {{"none", kind::none},
                 {"uniform", kind::uniform},
                 {"steady", kind::steady},
                 {"transient", kind::transient}});
    switch (flow.type)
    {
    case kind::none:
        dict.allow({"type", "case", "region", "scale"});
        break;
    case kind::uniform:
        // After a bare type name, a Function1 finds its coefficients beside it
        if (!dict.found("U") || dict.dict().isDict("U")
            || dict.dict().lookup("U").size() != 1)
        {
            dict.allow(
                {"type", "case", "region", "scale", "U", "period", "extend"});
        }
        break;
    case kind::steady:
        flow.names.read(dict.allow(flowFieldNames::keysWith(
            {"type", "case", "region", "time", "turbulence", "extend"})));
        break;
    case kind::transient:
        flow.names.read(dict.allow(flowFieldNames::keysWith(
            {"type", "case", "region", "startTime", "endTime", "period",
             "turbulence", "extend"})));
        break;
    }
    flow.names.scale = dict.number("scale", {1e-12, 1e6}, 1);
    flow.period = dict.number("period", {1e-6, 1e5}, 0);
    if (dict.found("case") || flow.type == kind::steady
        || flow.type == kind::transient)
    {
        flow.caseDir = readFlowCase(dict, caseDir);
    }
    flow.region = dict.name("region", "");
    if (!flow.region.empty() && flow.caseDir.empty())
    {
        dict.fail(
            "region",
            "names a region of the flow case, so it needs the entry case");
    }
    return flow;
}

scanNames namesIn(const dictionary* live)
{
    scanNames names;
    names.read(checkedDict(live ? *live : dictionary::null));
    return names;
}

//- That of the function object; empty for the default one
word regionIn(const dictionary* live)
{
    const word region =
        live ? checkedDict(*live).name("region", "") : word::null;
    return region == polyMesh::defaultRegion ? word::null : region;
}

//- A region's own dictionary comes before the case's
fileName pathInConstant(
    const fileName& caseDir, const dictionary* live, const word& name)
{
    const fileName own = caseDir / "constant" / regionIn(live) / name;
    return exists(own) ? own : caseDir / "constant" / name;
}

mri::VoxelOrder readVoxelOrder(const checkedDict& output)
{
    mri::VoxelOrder order;
    if (!output.found("voxelOrder"))
    {
        return order;
    }
    const std::vector<scalar> numbers = output.numbers("voxelOrder", {-3, 3});
    std::multiset<scalar> axes;
    for (const scalar number : numbers)
    {
        axes.insert(mag(number));
    }
    if (axes != std::multiset<scalar>{1, 2, 3})
    {
        output.fail(
            "voxelOrder",
            "must hold 1, 2 and 3 in some order, each with or without a minus");
    }
    for (int n = 0; n < 3; ++n)
    {
        order.axes[n] = static_cast<int>(mag(numbers[n])) - 1;
        order.isReversed[n] = numbers[n] < 0;
    }
    return order;
}

scanGeometry readGeometry(const checkedDict& dict)
{
    dict.allow({"centre", "read", "phase"});
    scanGeometry geometry;
    geometry.centre = dict.vec("centre", {});
    const mri::Vec3 read =
        dict.found("read") ? dict.direction("read") : geometry.axes.x;
    mri::Vec3 phase =
        dict.found("phase") ? dict.direction("phase") : geometry.axes.y;

    // Directions typed with a few digits are made exactly orthogonal
    if (std::abs(dot(read, phase)) > 2e-3)
    {
        dict.fail(
            "phase",
            mri::text(
                "must be at right angles to read, but their cosine is ",
                dot(read, phase)));
    }
    phase = phase - dot(read, phase) * read;
    phase = (1 / mag(phase)) * phase;
    geometry.axes = {read, phase, cross(read, phase)};
    return geometry;
}

} // namespace

checkedDict::keyList flowFieldNames::keysWith(checkedDict::keyList others)
{
    others.insert(others.end(), {"U", "phi", "rho", "scale", "velocityScale"});
    return others;
}

void flowFieldNames::read(const checkedDict& dict)
{
    U = dict.name("U", U);
    phi = dict.name("phi", phi);
    phiRequired = dict.found("phi") && phi != "none";
    rho = dict.number("rho", {1e-12, 1e12}, 0);
    scale = dict.number("scale", {1e-12, 1e6}, 1);
    velocityScale = dict.number("velocityScale", {1e-12, 1e6}, scale);
}

word flowFieldNames::fluxAmong(
    const std::function<bool(const word&)>& exists) const
{
    if (phi == "none" || phiRequired || phi != "phi")
    {
        return phi != "none" && exists(phi) ? phi : word("none");
    }
    if (besideU(phi) != phi && exists(besideU(phi)))
    {
        return besideU(phi);
    }

    // Beside a field U, a plain phi is that of U
    const bool isOfAnother = U != "U" && (exists("U") || besideU("") == "Mean");
    return exists(phi) && !isOfAnother ? phi : word("none");
}

static dictionary
readProperties(const fileName& caseFolder, const dictionary* live)
{
    const fileName path =
        pathInConstant(caseFolder, live, namesIn(live).properties);
    if (!live && !exists(path)
        && !exists(caseFolder / "constant" / namesIn(live).sequence))
    {
        throw mri::Error(
            "cannot read ", path,
            ": No such file or directory. To scan a flow case, first make an "
            "MRI case with 'blochSetup FLOW_CASE MRI_CASE'");
    }
    return readDictionaryFile(path);
}

mriSettings::mriSettings(const fileName& caseFolder, const dictionary* live)
    : properties_(readProperties(caseFolder, live)),
      caseDir(caseFolder),
      names(namesIn(live))
{
    const checkedDict top = properties().allow(
        {"spins", "flow", "numerics", "scanner", "tissue", "patient",
         "contrast", "planes", "output"});
    fieldStrength = top.optionalSub("scanner")
                        .allow(
                            {"fieldStrength", "fieldDirection", "B1", "coils",
                             "noise", "isocentre", "concomitantFields",
                             "eddyCurrents", "pulsesReachUpstream"})
                        .number("fieldStrength", {0, 30, false}, fieldStrength);
    if (nCoils() > mri::maxCoils)
    {
        top.sub("scanner").fail(
            "coils", mri::text("may hold at most ", mri::maxCoils, " coils"));
    }
    if (live)
    {
        flow.names.read(checkedDict(*live));
        flow.region = regionIn(live);
        flow.period = checkedDict(*live).number("period", {1e-6, 1e5}, 0);
    }
    else
    {
        flow = readFlow(top.sub("flow"), caseDir);
    }
    flow.names.turbulence = readTurbulence(top.optionalSub("flow"));
    flow.extension = top.optionalSub("flow").number("extend", {0, 10}, 0);
    top.optionalSub("flow").doubt("extend", flow.extension, 1, "metres");
    const checkedDict output = top.optionalSub("output").allow(
        {"niftiAxes", "cflDimensions", "voxelOrder"});
    voxelOrder = readVoxelOrder(output);
    caseIsLps = output.optionalChoice<bool>(
        "niftiAxes", {{"RAS", false}, {"LPS", true}});
    cflSeparatesSlices = output.optionalChoice<bool>(
        "cflDimensions", {{"folded", false}, {"separate", true}});
    numerics = readNumerics(top.optionalSub("numerics"));
    using mri::BackendChoice;
    backend = top.optionalSub("numerics")
                  .optionalChoice<BackendChoice>(
                      "backend", {{"auto", BackendChoice::automatic},
                                  {"cpu", BackendChoice::cpu},
                                  {"cuda", BackendChoice::cuda}});

    const dictionary sequenceDict =
        readDictionaryFile(pathInConstant(caseDir, live, names.sequence));
    geometry = readGeometry(checkedDict(sequenceDict).optionalSub("geometry"));
    for (const entry& item : top.optionalSub("planes").dict())
    {
        const checkedDict plane =
            top.sub("planes").sub(item.keyword()).allow({"centre", "normal"});
        planes.push_back(
            {item.keyword(),
             geometry.positionInScan(toVector(plane.vec("centre"))),
             geometry.toScan(toVector(plane.direction("normal")))});
    }
    patient = readPatient(
        top.optionalSub("patient"), geometry,
        flow.period > 0 || !top.found("patient")
            ? flow.period
            : checkedDict(sequenceDict).number("period", durationRange, 0));
    if (live && patient.beats)
    {
        top.sub("patient").fail(
            "", "cannot change the beats of a flow that is being solved. Store "
                "one cycle, and scan that");
    }
    sequence = readSequence(
        checkedDict(sequenceDict),
        {caseDir, flow.period, fieldStrength, patient});
}

fileName mriSettings::signalPath() const
{
    // Text takes 100 bytes a value. A case with a full history has always had
    // it.
    constexpr double mostInText = 1e7;
    double nValues = 0;
    for (mri::Index n = 0;
         numerics.history == mri::HistoryPlay::reuse && n < sequence.size();
         ++n)
    {
        nValues += sequence[n].readout ? sequence[n].readout->nSamples : 0;
    }
    return outputDir()
           / (nValues * nCoils() > mostInText ? "signal.bin" : "signal.csv");
}

fileName mriSettings::storedSignalPath() const
{
    return outputDir()
           / (isFile(outputDir() / "signal.bin", false) ? "signal.bin"
                                                        : "signal.csv");
}

} // namespace Foam
