// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_storedCase_H
#define blochFoam_storedCase_H

#include "Flow.H"
#include "meshView.H"
#include "mriSettings.H"

#include "Time.H"
#include "fvMesh.H"

namespace Foam
{

//- The mesh of an MRI case, which is the flow case's if it has none of its own
class storedCase
{
    //- Links the mesh in before there is a Time
    static fileName prepare(const fileName& caseDir, const flowSettings& flow);

public:
    Time runTime;
    fvMesh mesh;
    meshView view;

    //- Collective. The dictionary stands for controlDict.
    storedCase(
        const fileName& caseDir, const flowSettings& flow,
        const scanGeometry& geometry, const dictionary& timeDict);

    //- A controlDict for programs that do not step in time
    static dictionary plainTimeDict();
};

} // namespace Foam

#endif
