// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshUnit.H"

#include "checkedDict.H"
#include "lengthUnit.H"
#include "viscosity.H"

#include "polyMesh.H"

namespace Foam
{
namespace
{

//- The diameter of a tube with the same volume and wall
scalar vesselWidth(const meshView& view)
{
    scalar surface = 0;
    for (mri::Index n = 0; n < view.nFaces(); ++n)
    {
        const mri::Mesh::Face face = view.face(n);
        surface += face.neighbour == mri::Mesh::boundary ? mag(face.area) : 0;
    }
    return 4 * sum(view.foamMesh().cellVolumes()) / (surface + ROOTVSMALL);
}

} // namespace

scalar guessMeshUnit(const caseFolder& folder, const meshView& view)
{
    const mri::LengthUnit unit(
        cmptMax(view.foamMesh().bounds().span()), vesselWidth(view),
        viscosityOf(folder),
        " If the velocity is in m/s, set velocityScale to 1 in mriProperties.");
    if (!unit.warning.empty())
    {
        warnUser(unit.warning);
    }
    return unit.metres;
}

} // namespace Foam
