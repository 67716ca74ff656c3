// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "foamFile.H"
#include "meshFiles.H"
#include "runTool.H"

#include "OSspecific.H"
#include "PtrList.H"
#include "boundBox.H"
#include "pointField.H"

#include <filesystem>

namespace Foam
{
namespace
{

namespace fs = std::filesystem;

//- Beside the links; says where they lead
const char* const markerName = ".linkedFrom";

//- OpenFOAM v1912 and its tools stop on a header with no version
void copyWithVersion(const fileName& from, const fileName& to)
{
    IFstream in(from);
    std::string contents(std::istreambuf_iterator<char>(in.stdStream()), {});
    contents.insert(
        contents.find('{', contents.find("FoamFile")) + 1,
        "\n    version     2.0;");
    mkDir(to.path());
    mri::writeAtomically(to, [&](std::ostream& out) { out << contents; });
}

//- Files are linked one by one, since OpenFOAM's tools replace a link that they
//  would write to, but would write into a linked folder
void linkMesh(
    const fileName& fromPart, const fileName& toPart, bool withAddressing)
{
    const fileName from = caseFolder::meshDir(fromPart);
    const fileName to = caseFolder::meshDir(toPart);
    fs::create_directories(to.c_str());
    const fs::path relative = fs::relative(from.c_str(), to.c_str());
    mri::writeAtomically(
        to / markerName,
        [&](std::ostream& out) { out << relative.string() << '\n'; });

    std::vector<word> names{"points",    "owner",     "neighbour",  "boundary",
                            "cellZones", "faceZones", "pointZones", "faces"};
    if (withAddressing)
    {
        names.insert(
            names.end(), {"cellProcAddressing", "faceProcAddressing",
                          "pointProcAddressing", "boundaryProcAddressing"});
    }
    for (const word& name : names)
    {
        const std::string link = to / name;
        const bool linked =
            fs::is_symlink(link) || fs::is_symlink(link + ".gz");
        const bool ownZones =
            name.find("Zones") != std::string::npos && isFile(link);
        if (!linked && (ownZones || !isFile(from / name)))
        {
            continue;
        }
        fs::remove(link);
        fs::remove(link + ".gz");
        if (!isFile(from / name))
        {
            continue;
        }
        if (!foamFile(from / name).header().found("version"))
        {
            copyWithVersion(from / name, to / ".withVersion" / name);
            fs::create_symlink(".withVersion/" + name, link);
            continue;
        }
        const std::string suffix = isFile(from / name, false) ? "" : ".gz";
        fs::create_symlink(relative / (name + suffix), link + suffix);
    }
}

bool hasOwnMesh(const fileName& part)
{
    return caseFolder::hasMesh(part) && !hasLinkedMesh(part);
}

pointField points(const fileName& part)
{
    return foamFile::read<pointField>(caseFolder::meshDir(part) / "points");
}

//- To the few digits that an ASCII file may have
bool samePoints(const pointField& a, const pointField& b)
{
    return a.size() == b.size()
           && max(mag(a - b)) <= 1e-4 * boundBox(a, false).mag();
}

//- The flow's geometry may have changed since the MRI case was decomposed, or
//  since its mesh was joined
void checkPartsMatchWhole(const caseFolder& mri, const char* remedy)
{
    const pointField whole = points(mri.root());
    for (label proci = 0; proci < mri.nProcessors(); ++proci)
    {
        const auto addressing = foamFile::read<labelList>(
            caseFolder::meshDir(mri.processor(proci)) / "pointProcAddressing");
        if (max(addressing) >= whole.size()
            || !samePoints(
                points(mri.processor(proci)), pointField(whole, addressing)))
        {
            throw mri::Error(
                "the meshes in ", mri.root(),
                " and its processor folders differ; the flow's has changed. ",
                remedy);
        }
    }
}

void checkSameMesh(const fileName& flowCase, const fileName& mriCase)
{
    const auto owners = [](const fileName& part)
    { return foamFile::read<labelList>(caseFolder::meshDir(part) / "owner"); };
    if (!samePoints(points(flowCase), points(mriCase))
        || owners(flowCase) != owners(mriCase))
    {
        throw mri::Error(
            "the mesh in ", caseFolder::meshDir(mriCase),
            " is not that of the flow case ", flowCase,
            ". Remove it, and the flow's will be linked in");
    }
}

//- From elsewhere and by a link, since the tool takes no path with spaces
bool joinMesh(const fileName& mriCase)
{
    const mri::TemporaryFolder folder;
    fs::create_directory_symlink(mriCase.c_str(), folder / "case");
    try
    {
        mri::runTool(
            folder.path(), {"reconstructParMesh", "-constant", "-case", "case"},
            "openfoam");
        return true;
    }
    catch (const mri::Error& problem)
    {
        Info << problem.what() << endl;
        return false;
    }
}

} // namespace

std::vector<patchRecord> readPatches(const fileName& part)
{
    std::vector<patchRecord> patches;
    for (const entry& item :
         foamFile::read<PtrList<entry>>(caseFolder::meshDir(part) / "boundary"))
    {
        const dictionary& dict = item.dict();
        patches.push_back(
            {item.keyword(), dict.get<word>("type"),
             dict.getOrDefault<wordList>("inGroups", wordList()),
             dict.get<label>("startFace"), dict.get<label>("nFaces")});
    }
    return patches;
}

void checkPatchType(const word& name, const word& type)
{
    for (const char* kind :
         {"AMI", "ACMI", "nonConformal", "overset", "ggi", "Ggi"})
    {
        if (type.find(kind) != std::string::npos)
        {
            throw mri::Error(
                "patch ", name, " has the type ", type,
                ". AMI, ACMI, non-conformal and overset patches are not "
                "supported; patches must join face to face");
        }
    }
}

void checkMeshIsSupported(const caseFolder& folder)
{
    for (const fileName& item : readDir(folder.root(), fileName::DIRECTORY))
    {
        if (item.rfind("processors", 0) == 0
            && !caseFolder::hasMesh(folder.root()))
        {
            throw mri::Error(
                "the case ", folder.root(),
                " is in the collated format, which is not supported; "
                "reconstruct it first");
        }
    }
    if (!caseFolder::hasMesh(folder.root()) && folder.nProcessors() == 0)
    {
        throw mri::Error(
            "there is no mesh in ", caseFolder::meshDir(folder.root()),
            ", nor in processor folders. Make one, or name a flow case that "
            "has one");
    }

    const fileName part =
        folder.hasWholeMesh() ? folder.root() : folder.processor(0);
    for (const patchRecord& patch : readPatches(part))
    {
        checkPatchType(patch.name, patch.type);
    }
    for (const fileName& timesIn : {folder.root(), folder.processor(0)})
    {
        for (const instant& time : caseFolder::times(timesIn))
        {
            if (isFile(timesIn / time.name() / "polyMesh" / "points"))
            {
                throw mri::Error(
                    "there is a mesh in ", timesIn / time.name(),
                    ". A moving mesh is not supported; a fixed one must be in "
                    "constant/polyMesh");
            }
        }
    }

    const fileName constant = folder.root() / "constant";
    if (isFile(constant / "dynamicMeshDict"))
    {
        const dictionary dict =
            foamFile::readDictionary(constant / "dynamicMeshDict");
        if (dict.getOrDefault<word>("dynamicFvMesh", "staticFvMesh")
                != "staticFvMesh"
            || dict.found("mover") || dict.found("topoChanger"))
        {
            throw mri::Error(
                "", constant / "dynamicMeshDict",
                " describes a moving mesh, which is not supported");
        }
    }
    if (isFile(constant / "MRFProperties")
        && !foamFile::readDictionary(constant / "MRFProperties").empty())
    {
        throw mri::Error(
            "", constant / "MRFProperties",
            " describes a rotating frame (MRF), which is not supported");
    }
}

bool hasLinkedMesh(const fileName& part)
{
    const std::string points = caseFolder::meshDir(part) / "points";
    return isFile(caseFolder::meshDir(part) / markerName)
           && (fs::is_symlink(points) || fs::is_symlink(points + ".gz"));
}

void adoptMesh(const caseFolder& flow, const fileName& mriCase)
{
    checkMeshIsSupported(flow);
    const bool whole = flow.hasWholeMesh();
    if (whole && hasOwnMesh(mriCase))
    {
        checkSameMesh(flow.root(), mriCase);
    }
    else if (whole)
    {
        linkMesh(flow.root(), mriCase, false);
    }

    const caseFolder mri(mriCase);
    if (hasOwnMesh(mri.processor(0)))
    {
        if (Pstream::parRun())
        {
            checkPartsMatchWhole(mri, "Run 'decomposePar -force' there");
        }
        return;
    }
    for (label proci = 0; proci < flow.nProcessors(); ++proci)
    {
        linkMesh(flow.processor(proci), mri.processor(proci), whole);
    }
    for (label proci = flow.nProcessors(); hasLinkedMesh(mri.processor(proci));
         ++proci)
    {
        fs::remove_all(caseFolder::meshDir(mri.processor(proci)).c_str());
    }

    const auto addressed = [&]
    {
        return isFile(
                   caseFolder::meshDir(mri.processor(0)) / "cellProcAddressing")
               && hasOwnMesh(mriCase);
    };
    if (!whole && addressed())
    {
        checkPartsMatchWhole(
            caseFolder(mriCase), "Remove constant/polyMesh there");
    }
    else if (!whole && !Pstream::parRun())
    {
        Info << "The flow case has only a decomposed mesh; joining it in "
             << mriCase << endl;
        if (!joinMesh(mriCase) || !addressed())
        {
            throw mri::Error(
                "reconstructParMesh could not join the mesh. Run blochFoam on "
                "the flow's ",
                flow.nProcessors(), " ranks instead");
        }
    }
}

} // namespace Foam
