// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshFiles.H"
#include "pstreamRanks.H"
#include "storedCase.H"

namespace Foam
{

fileName storedCase::prepare(const fileName& caseDir, const flowSettings& flow)
{
    if (Pstream::master())
    {
        if (flow.caseDir.empty())
        {
            checkOwnMesh(caseFolder(caseDir, flow.region));
        }
        else
        {
            adoptMesh(caseFolder(flow.caseDir, flow.region), caseDir);
        }

        const label nParts = caseFolder(caseDir).nProcessors();
        if (Pstream::parRun() && nParts != Pstream::nProcs())
        {
            throw mri::Error(
                "the run has ", Pstream::nProcs(), " ranks, but the mesh is ",
                nParts ? mri::text(
                    "in ", nParts, " parts. Use as many ranks, or set")
                       : "not decomposed. Set",
                " numberOfSubdomains in system/decomposeParDict and run "
                "'decomposePar -force' in ",
                caseDir);
        }
    }
    pstreamRanks::barrier();
    return Pstream::parRun()
               ? caseDir.name() / ("processor" + name(Pstream::myProcNo()))
               : fileName(caseDir.name());
}

storedCase::storedCase(
    const fileName& caseDir, const flowSettings& flow,
    const scanGeometry& geometry, const dictionary& timeDict)
    : runTime(timeDict, caseDir.path(), prepare(caseDir, flow)),
      mesh(IOobject(
          flow.caseDir.empty() && !flow.region.empty()
              ? flow.region
              : polyMesh::defaultRegion,
          runTime.timeName(), runTime, IOobject::MUST_READ)),
      view(mesh, geometry, flow.names.scale)
{
}

dictionary storedCase::plainTimeDict()
{
    dictionary dict;
    dict.set("startFrom", word("startTime"));
    dict.set("startTime", 0);
    dict.set("endTime", 1);
    dict.set("deltaT", 1);
    dict.set("writeInterval", 1);
    return dict;
}

} // namespace Foam
