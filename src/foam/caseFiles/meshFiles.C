// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "foamFile.H"
#include "mendedMesh.H"
#include "meshFiles.H"
#include "runTool.H"

#include "OSspecific.H"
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

//- Files are linked one by one, since OpenFOAM's tools replace a link that they
//  would write to, but would write into a linked folder
void linkMesh(
    const caseFolder& flow, const fileName& fromPart, const fileName& toPart,
    bool withAddressing)
{
    const fileName to = caseFolder::meshDir(toPart);
    fs::create_directories(to.c_str());
    const auto route = [&](const fileName& file) {
        return fs::relative(file.path().c_str(), to.c_str())
               / file.name().c_str();
    };
    mri::writeAtomically(
        to / markerName,
        [&](std::ostream& out)
        {
            out << route(flow.meshFile(fromPart, "points"))
                       .parent_path()
                       .string()
                << '\n';
        });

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
        const fileName from = flow.meshFile(fromPart, name);
        const bool exists = foamFile::exists(from);
        const std::string link = to / name;
        const bool linked =
            fs::is_symlink(link) || fs::is_symlink(link + ".gz");
        const bool ownZones =
            name.find("Zones") != std::string::npos && isFile(link);
        if (!linked && (ownZones || !exists))
        {
            continue;
        }
        fs::remove(link);
        fs::remove(link + ".gz");
        if (!exists)
        {
            continue;
        }
        if (const std::optional<std::string> mended = mendedMeshFile(from))
        {
            mkDir(to / ".mended");
            mri::writeAtomically(
                to / ".mended" / name,
                [&](std::ostream& out) { out << *mended; });
            fs::create_symlink(".mended/" + name, link);
            continue;
        }
        const std::string suffix = isFile(from, false) ? "" : ".gz";
        fs::create_symlink(route(from + suffix), link + suffix);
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

void checkSameMesh(const caseFolder& flow, const fileName& mriCase)
{
    if (!samePoints(
            foamFile::read<pointField>(flow.meshFile(flow.root(), "points")),
            points(mriCase))
        || foamFile::read<labelList>(flow.meshFile(flow.root(), "owner"))
               != foamFile::read<labelList>(
                   caseFolder::meshDir(mriCase) / "owner"))
    {
        throw mri::Error(
            "the mesh in ", caseFolder::meshDir(mriCase),
            " is not that of the flow case ", flow.root(),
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
        checkSameMesh(flow, mriCase);
    }
    else if (whole)
    {
        linkMesh(flow, flow.root(), mriCase, false);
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
        linkMesh(flow, flow.processor(proci), mri.processor(proci), whole);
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
