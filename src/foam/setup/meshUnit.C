// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshUnit.H"

#include "foamFile.H"
#include "mriSettings.H"

#include "OSspecific.H"
#include "polyMesh.H"

#include <iomanip>

namespace Foam
{
namespace
{

//- With or without its name and dimensions before it; zero if there is none
scalar numberIn(const dictionary& dict, const word& key)
{
    const entry* item = dict.findEntry(key);
    return item && item->isStream() && !item->stream().empty()
                   && item->stream().last().isNumber()
               ? item->stream().last().number()
               : 0;
}

//- Kinematic, at high shear, as the case gives it; or zero
scalar viscosityOf(const caseFolder& folder)
{
    for (const char* name : {"transportProperties", "physicalProperties"})
    {
        const fileName path = folder.fieldFile(folder.root(), "constant", name);
        const dictionary dict =
            isFile(path) ? foamFile::readDictionary(path) : dictionary();
        const word model =
            dict.getOrDefault<word>("transportModel", "Newtonian");
        const dictionary& coefficients = dict.optionalSubDict(model + "Coeffs");
        const bool thins = model != "Newtonian";
        const scalar rho = numberIn(dict, "rho");
        for (const scalar nu :
             {thins ? numberIn(coefficients, "nuInf") : 0,
              numberIn(coefficients, "nu"),
              // Casson's law ends at m, and a power law at its lower bound
              model == "Casson" ? numberIn(coefficients, "m") : 0,
              thins ? numberIn(coefficients, "nuMin") : 0, numberIn(dict, "nu"),
              rho > 0 ? numberIn(dict, "mu") / rho : 0})
        {
            if (nu > 0)
            {
                return nu;
            }
        }
    }
    return 0;
}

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
