// SPDX-License-Identifier: GPL-3.0-or-later

#include "viscosity.H"

#include "foamFile.H"

#include "OSspecific.H"

namespace Foam
{

//- With or without its name and dimensions before it; zero if there is none
static scalar numberIn(const dictionary& dict, const word& key)
{
    const entry* item = dict.findEntry(key);
    return item && item->isStream() && !item->stream().empty()
                   && item->stream().last().isNumber()
               ? item->stream().last().number()
               : 0;
}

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

} // namespace Foam
