// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshUnit.H"

#include "mriSettings.H"
#include "viscosity.H"

#include "polyMesh.H"

#include <iomanip>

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
    const scalar length = cmptMax(view.foamMesh().bounds().span());
    const scalar width = min(vesselWidth(view), length);

    // Water and blood have 0.7 to 7 mm^2/s, and the squares of the units are a
    // hundred apart
    const scalar nu = viscosityOf(folder);
    const auto suits = [nu](scalar unit)
    { return nu * sqr(unit) > 6e-7 && nu * sqr(unit) < 2e-5; };
    const bool tooLong = length > largestLikelyMesh;
    const bool tooWide = width > 0.1;
    if (!tooLong && !tooWide)
    {
        return 1;
    }
    const std::string size = mri::text(
        std::setprecision(3), "the mesh is ", length, " long and about ", width,
        " wide");
    const bool byViscosity = suits(1e-2) || suits(1e-3);
    if (!tooLong && !byViscosity)
    {
        warnUser(
            size
            + ", which is taken to be metres. If it is centimetres, give "
              "-scale 0.01, or for millimetres -scale 0.001.");
        return 1;
    }

    // A scanner resolves no vessel below a millimetre
    const bool centimetres = byViscosity ? suits(1e-2) : width < 1;
    warnUser(mri::text(
        size, byViscosity ? mri::text(", and nu is ", nu) : "",
        ", so it is taken to be in ",
        centimetres ? "centimetres, and the velocity in cm/s. For millimetres, "
                      "give -scale 0.001."
                    : "millimetres, and the velocity in mm/s. For centimetres, "
                      "give -scale 0.01.",
        " If the velocity is in m/s, set velocityScale to 1 in "
        "mriProperties."));
    return centimetres ? 1e-2 : 1e-3;
}

} // namespace Foam
