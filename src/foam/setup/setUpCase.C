// SPDX-License-Identifier: GPL-3.0-or-later

#include "Findings.H"
#include "PartOfMesh.H"
#include "Sample.H"
#include "blood.H"
#include "caseLock.H"
#include "caseTexts.H"
#include "chooseRegion.H"
#include "copiedScan.H"
#include "files.H"
#include "foamFile.H"
#include "phaseContrast.H"
#include "scannerTexts.H"
#include "storedCase.H"

#include <filesystem>

namespace Foam
{
namespace
{

namespace fs = std::filesystem;

void checkScanOptions(const setupOptions& options)
{
    for (const auto& [name, value, least, most, unit] :
         {std::tuple{"-TE", options.TE, 1e-5, 0.5, " s"},
          {"-TR", options.TR, 1e-5,
           options.sequence == "blackBlood" ? 20.0 : 1.0, " s"},
          {"-flipAngle", options.flipAngle, 0.01, 180.0, " degrees"},
          {"-asymmetricEcho", options.asymmetricEcho, 0.55, 1.0, ""},
          {"-snr", options.snr, 1e-6, 1e12, ""},
          {"-coils", options.nCoils, 1.0, 1.0 * mri::maxCoils, ""}})
    {
        if (value && !(*value >= least && *value <= most))
        {
            throw mri::Error(
                "", name, " must be from ", least, " to ", most, unit);
        }
    }
    if (options.asymmetricEcho && !options.isCartesianPhaseContrast())
    {
        throw mri::Error(
            "-asymmetricEcho needs -sequence phaseContrast or flow4D");
    }
    if (options.like && !options.isSpoiledCartesian())
    {
        throw mri::Error(
            "-like copies only to -sequence phaseContrast, flow4D or flash");
    }
    if (options.like)
    {
        checkCopy(options);
    }
}

void checkOptions(const setupOptions& options)
{
    if (!(options.fieldStrength >= 0.01 && options.fieldStrength <= 30))
    {
        throw mri::Error("-fieldStrength must be from 0.01 to 30 T");
    }
    if (const scalar known = mri::bloodAt(options.fieldStrength).fieldStrength;
        known != options.fieldStrength)
    {
        warnUser(mri::text(
            "T1 and T2 are those of blood at ", known,
            " T, the nearest field that blochSetup knows. Put your own into "
            "mriProperties."));
    }
    if (!options.isSpoiledCartesian() && options.sequence != "timeOfFlight"
        && options.sequence != "balanced" && options.sequence != "blackBlood"
        && options.sequence != "radialFlow")
    {
        throw mri::Error(
            "-sequence must be phaseContrast, flow4D or flash, or else "
            "timeOfFlight, balanced, blackBlood or radialFlow");
    }
    for (const auto& [name, value] :
         {std::pair{"-scale", options.scale},
          {"-period", options.period},
          {"-thickness", options.thickness},
          {"-voxel", options.voxel},
          {"-venc", options.venc}})
    {
        if (value && !aboveZero.holds(*value))
        {
            throw mri::Error("", name, " must be ", aboveZero.description());
        }
    }
    for (const auto& [name, value, usualMost, unit] :
         {std::tuple{"-period", options.period, 60.0, "seconds"},
          {"-thickness", options.thickness, 0.6, "metres"},
          {"-voxel", options.voxel, 0.05, "metres"},
          {"-venc", options.venc, 12.0, "m/s"}})
    {
        if (value && *value > usualMost)
        {
            warnUser(mri::text(
                name, " is ", *value, ", and its unit is ", unit,
                ". Is that meant?"));
        }
    }
    if (options.cardiacPhases
        && (!(options.isCartesianPhaseContrast()
              || options.sequence == "balanced")
            || *options.cardiacPhases < 1 || *options.cardiacPhases > 1000))
    {
        throw mri::Error("-cardiacPhases must be from 1 to 1000, with "
                         "-sequence phaseContrast, flow4D or balanced");
    }
    if (options.encoding && !options.measuresVelocity())
    {
        throw mri::Error(
            "-encoding needs -sequence phaseContrast or flow4D, or radialFlow");
    }
    if (options.encoding && mri::directionsNamed(*options.encoding).empty())
    {
        throw mri::Error("-encoding must be slice, read, phase, inPlane, all, "
                         "balanced or icosahedral");
    }
    if (options.venc && !options.measuresVelocity())
    {
        warnUser(
            "-venc has no effect with -sequence " + options.sequence
            + ", which measures no velocity.");
    }
    if (options.normal && mag(*options.normal) < SMALL)
    {
        throw mri::Error("-normal must be a direction, not zero");
    }
}

void checkFolders(const setupOptions& options)
{
    if (!isDir(options.flowCase))
    {
        throw mri::Error("there is no flow case ", options.flowCase);
    }
    if ((options.mriCase + '/').rfind(options.flowCase + '/', 0) == 0)
    {
        throw mri::Error("the MRI case must lie outside the flow case, into "
                         "which nothing is written");
    }
    const std::string route =
        fs::relative(options.flowCase.c_str(), options.mriCase.c_str());
    if (route.find_first_of("$\\") != std::string::npos)
    {
        throw mri::Error(
            "the path ", route,
            " holds a $ or a backslash, which a dictionary would not read as "
            "text. Rename the folder");
    }
    if (!fs::exists(options.mriCase.c_str())
        || (isDir(options.mriCase) && fs::is_empty(options.mriCase.c_str())))
    {
        return;
    }
    if (!isFile(options.mriCase / "constant" / "mriProperties"))
    {
        throw mri::Error(
            "", options.mriCase,
            " exists and is no MRI case; choose a new folder");
    }
    if (!options.force)
    {
        throw mri::Error(
            "", options.mriCase,
            " exists. Choose a new folder, or give -force to replace its "
            "dictionaries");
    }
}

void writeTexts(const fileName& caseDir, const caseTexts& texts, bool replace)
{
    for (const auto& item : texts)
    {
        const fileName path = caseDir / item.first;
        if (replace || !isFile(path))
        {
            fs::create_directories(path.path().c_str());
            mri::writeAtomically(
                path, [&](std::ostream& out) { out << item.second; });
        }
    }
}

void warnOfGrid(const setupOptions& options, const mri::SlicePlacement& slice)
{
    const scalar across = slice.narrowest / slice.voxel();
    if (across < mri::SlicePlacement::fewestAcross * (1 - 1e-6))
    {
        warnUser(mri::text(
            options.isSlab() ? "the vessel is only "
                             : "the narrowest lumen is only ",
            std::setprecision(2), across,
            " voxels wide, so the scanner will measure it badly. ",
            options.like     ? "So did the scan of -like."
            : options.voxel  ? "Give a smaller -voxel."
            : options.matrix ? "Give a larger -matrix."
                             : "Give -voxel, or move the slice with -centre."));
    }
    if (slice.fieldOfView[0] < slice.vesselSpan[0]
        || slice.fieldOfView[1] < slice.vesselSpan[1])
    {
        warnUser(
            options.like
                ? "the image of -like is smaller than the vessel, which may "
                  "fold into it."
                : "-voxel times -matrix is smaller than the vessel, which will "
                  "fold into the image. Leave one of them out.");
    }
}

//- A 2D or wedge mesh makes an image only in its own plane
mri::SliceWishes
inOwnPlane(mri::SliceWishes wishes, const std::optional<mri::Vec3>& normal)
{
    if (!normal)
    {
        return wishes;
    }
    if (wishes.slab)
    {
        throw mri::Error(
            "-sequence flow4D needs a 3D mesh, as does timeOfFlight, and this "
            "one is 2D or a wedge. Use -sequence phaseContrast");
    }
    wishes.normal =
        wishes.normal.value_or(wishes.grid ? wishes.grid->axes.z : *normal);
    wishes.flat =
        mag(cross(*wishes.normal, *normal)) < 0.01 * mag(*wishes.normal);
    if (!wishes.flat)
    {
        warnUser("-normal puts the slice across a 2D or wedge mesh, which will "
                 "fill only a row of voxels. Leave it out for a scan in the "
                 "mesh's own plane.");
    }
    return wishes;
}

void inspectAndWrite(const setupOptions& options)
{
    writeTexts(options.mriCase, boilerplateTexts(), false);
    if (!isFile(options.mriCase / "system" / "controlDict"))
    {
        // For the tools that join a decomposed mesh
        writeTexts(
            options.mriCase,
            {{"system/controlDict",
              "FoamFile { version 2.0; format ascii; class dictionary; object "
              "controlDict; }\n"
              "startFrom startTime; startTime 0; endTime 1; deltaT 1; "
              "writeInterval 1; writeFormat binary;\n"}},
            true);
    }
    flowSettings source;
    source.caseDir = options.flowCase;
    source.region = chooseRegion(options);
    const storedCase stored(
        options.mriCase, source, {}, storedCase::plainTimeDict());
    const flowInspection inspection(options, stored.mesh);
    mri::SliceWishes wishes =
        inOwnPlane(sliceWishesOf(options), inspection.ownPlane);
    wishes.wallTravel = inspection.travel;
    if (options.hasBody && inspection.ownPlane)
    {
        throw mri::Error(
            "-body needs a 3D mesh, and this one is 2D or a wedge");
    }
    const meshView view(stored.mesh, {}, inspection.flow.names.scale);
    const mri::PartOfMesh vessel(view, inspection.isStray);
    mri::SlicePlacement slice(wishes, vessel, inspection.velocity);
    const bool fitsBody = options.hasBody && !options.matrix && !options.like;
    if (fitsBody)
    {
        turnToHead(slice, vessel, inspection.velocity);
    }
    const std::optional<mri::Torso> torso =
        options.hasBody ? std::optional(mri::Torso(vessel, slice))
                        : std::nullopt;
    if (fitsBody)
    {
        torso->widen(slice);
    }
    if (options.cardiacPhases && inspection.flow.period == 0)
    {
        throw mri::Error(
            "-cardiacPhases needs a flow that changes, and this one is steady");
    }
    warnOfGrid(options, slice);
    if (options.encoding == word("slice") && slice.liesAlongFlow)
    {
        warnUser("the slice lies along the flow, so -encoding slice will "
                 "measure little of it.");
    }
    const caseTexts texts = mriTexts(options, inspection, slice, torso);
    if (torso)
    {
        const mri::NiftiVolume map = torso->labels();
        fs::create_directories((options.mriCase / "constant").c_str());
        writeNifti(
            options.mriCase / "constant" / bodyFile,
            options.caseIsLps
                ? mri::Placement::otherPatientAxes().inCase(map.grid)
                : map.grid,
            map.values, 0);
    }
    writeTexts(options.mriCase, texts, true);

    const bool steady = inspection.flow.type == flowSettings::kind::steady;
    Info << "Flow " << options.flowCase << nl << "    kind            "
         << (steady ? "steady, time "
                    : "transient, times " + inspection.firstTime + " to ")
                .c_str()
         << inspection.lastTime << nl << "    mesh            "
         << stored.mesh.nCells() << " cells, " << inspection.extent
         << " m long, in " << max(inspection.nProcessors, label(1))
         << " part(s)" << nl << "    peak speed      " << inspection.peakSpeed
         << " m/s" << nl << "    flux imbalance  "
         << 100 * inspection.peak.imbalance << " %" << nl << "Slice" << nl
         << "    centre          " << shown(slice.geometry.centre).c_str() << nl
         << "    normal          " << shown(slice.geometry.axes.z).c_str() << nl
         << "    thickness       " << slice.thickness << " m" << nl
         << (options.isSlab() ? "    vessel's depth  " : "    narrowest lumen ")
         << mri::figure(slice.narrowest, 1e-3).c_str() << " mm" << nl
         << "    image           " << slice.matrix[0] << " x "
         << slice.matrix[1]
         << (options.isSlab() ? mri::text(" x ", slice.partitions) : "").c_str()
         << " voxels of " << 1e3 * slice.voxel() << " mm" << nl
         << (options.measuresVelocity()
                 ? "    encoding        "
                       + options.encodingOrDefault(slice.liesAlongFlow) + '\n'
                 : "")
                .c_str()
         << nl << "Next, in " << options.mriCase.c_str()
         << ": blochFoam, then blochRecon" << endl;
}

} // namespace

void setUpCase(const setupOptions& given)
{
    setupOptions options = given;
    for (fileName* path : {&options.flowCase, &options.mriCase})
    {
        *path = fs::weakly_canonical(fs::absolute(path->c_str())).string();
        path->clean();
    }
    checkOptions(options);
    checkScanOptions(options);
    checkFolders(options);

    const caseLock lock(options.mriCase);
    const bool isNew = !isFile(options.mriCase / "constant" / "mriProperties");
    try
    {
        const throwingErrors throwing;
        inspectAndWrite(options);
    }
    catch (...)
    {
        if (isNew)
        {
            fs::remove_all(options.mriCase.c_str());
        }
        throw;
    }
}

} // namespace Foam
