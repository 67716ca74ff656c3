// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshChecks.H"

#include "Error.H"
#include "foamFile.H"

#include "OSspecific.H"
#include "PtrList.H"

namespace Foam
{
namespace
{

fileName motionFile(const caseFolder& folder)
{
    return folder.fieldFile(folder.root(), "constant", "dynamicMeshDict");
}

dictionary motionDict(const caseFolder& folder)
{
    return isFile(motionFile(folder))
               ? foamFile::readDictionary(motionFile(folder))
               : dictionary();
}

void checkMotion(const caseFolder& folder, bool live)
{
    const dictionary dict = motionDict(folder);
    const word type = dict.getOrDefault<word>("dynamicFvMesh", "");
    for (const char* kind : {"Refine", "Topo", "Overset"})
    {
        if (type.find(kind) != std::string::npos || dict.found("topoChanger"))
        {
            throw mri::Error(
                "", motionFile(folder), " describes a moving mesh of type ",
                type.empty() ? "topoChanger" : type.c_str(),
                ". Only points may move: a change of topology and overset "
                "meshes are not supported");
        }
    }
    for (const fileName& part : {folder.root(), folder.processor(0)})
    {
        if (folder.topologyChanges(part))
        {
            throw mri::Error(
                "the mesh has changed in ",
                folder.meshFile(part, "points").path(),
                ". Only points may move: a change of topology is not "
                "supported");
        }
    }
    if (!live && describesMotion(folder) && !folder.meshMoves())
    {
        throw mri::Error(
            "", motionFile(folder),
            " describes a moving mesh, but no time folder holds "
            "polyMesh/points. Solve the case first");
    }
}

void checkNoFrameRotates(const caseFolder& folder)
{
    const fileName frames =
        folder.fieldFile(folder.root(), "constant", "MRFProperties");
    const dictionary zones =
        isFile(frames) ? foamFile::readDictionary(frames) : dictionary();
    for (const entry& zone : zones)
    {
        if (zone.isDict() && zone.dict().getOrDefault("active", true))
        {
            throw mri::Error(
                "entry '", zone.keyword(), "' of ", frames,
                " describes a rotating frame (MRF) that is active, which is "
                "not supported");
        }
    }
}

} // namespace

bool describesMotion(const caseFolder& folder)
{
    const dictionary dict = motionDict(folder);
    return dict.getOrDefault<word>("dynamicFvMesh", "staticFvMesh")
               != "staticFvMesh"
           || dict.found("mover");
}

std::vector<patchRecord> readBoundary(const fileName& file)
{
    std::vector<patchRecord> patches;
    for (const entry& item : foamFile::read<PtrList<entry>>(file))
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
        if (type != "cyclicAMI" && type.find(kind) != std::string::npos)
        {
            throw mri::Error(
                "patch ", name, " has the type ", type,
                ", which is not supported; patches must join face to face, or "
                "by cyclicAMI");
        }
    }
}

void checkMeshIsSupported(const caseFolder& folder, bool live)
{
    if (!folder.holdsMesh(folder.root()) && folder.nProcessors() == 0)
    {
        throw mri::Error(
            "there is no mesh in ",
            folder.meshFile(folder.root(), "faces").path(),
            ", nor in processor folders. ",
            folder.regions().empty()
                ? "Make one, or name a flow case that has one"
                : "The entry flow/region, or blochSetup's -region, must be one "
                  "of: "
                      + mri::joined(folder.regions()));
    }

    const fileName part =
        folder.hasWholeMesh() ? folder.root() : folder.processor(0);
    for (const patchRecord& patch :
         readBoundary(folder.meshFile(part, "boundary")))
    {
        checkPatchType(patch.name, patch.type);
        if (patch.type == "cyclicAMI"
            && (folder.meshMoves() || describesMotion(folder)))
        {
            throw mri::Error(
                "patch ", patch.name,
                " is a cyclicAMI of a moving mesh. Sliding interfaces are not "
                "supported");
        }
    }
    checkMotion(folder, live);
    checkNoFrameRotates(folder);
}

void checkOwnMesh(const caseFolder& folder, bool live)
{
    checkMeshIsSupported(folder, live);
    for (const fileName& part : {folder.root(), folder.processor(0)})
    {
        const fileName place = folder.meshFile(part, "points").path();
        if (place != folder.fieldFile(part, "constant", "polyMesh"))
        {
            throw mri::Error(
                "there is a mesh in ", place,
                ". A case that is scanned in place must have its mesh in "
                "constant/polyMesh");
        }
    }
}

} // namespace Foam
