// SPDX-License-Identifier: GPL-3.0-or-later

#include "turbulenceModel.H"

#include "Error.H"
#include "checkedDict.H"
#include "foamFile.H"

#include "OSspecific.H"
#include "Switch.H"

namespace Foam
{

turbulenceModel::turbulenceModel(const caseFolder& folder)
{
    // OpenFOAM.com's name and openfoam.org's
    for (const char* file : {"turbulenceProperties", "momentumTransport"})
    {
        const fileName path = folder.fieldFile(folder.root(), "constant", file);
        if (isFile(path))
        {
            const dictionary dict = foamFile::readDictionary(path);
            kind_ = dict.getOrDefault<word>("simulationType", "");
            const dictionary model = dict.subOrEmptyDict(kind_);
            name_ = model.getOrDefault<word>(
                kind_ + "Model", model.getOrDefault<word>("model", ""));
            isOn_ = model.getOrDefault<Switch>("turbulence", true);
        }
    }
}

std::string turbulenceModel::description() const
{
    return mri::text("the ", kind_, " model", name_.empty() ? "" : " ", name_);
}

void turbulenceModel::judgeUse(
    bool isUsed, bool holdsEddies, bool holdsDissipation) const
{
    const bool acts = isOn_ && (kind_ == "RAS" || kind_ == "LES");
    const char* const howToUse =
        "add 'turbulence { CL 0.3; }' to the entry flow of mriProperties.";
    if (!isOn_ && (isUsed || holdsEddies))
    {
        warnUser(mri::text(
            description(),
            " is switched off, so its fields are only what the "
            "solver started from. ",
            isUsed ? "Unless they are a solution, remove the entry "
                     "flow/turbulence of mriProperties."
                   : "The flow is scanned as laminar."));
    }
    else if (isUsed && kind_ == "laminar")
    {
        warnUser("the flow case is laminar, so the fields that the entry "
                 "flow/turbulence takes were not solved with it.");
    }
    else if (
        !isUsed && holdsEddies && (acts ? holdsDissipation : kind_.empty()))
    {
        warnUser(mri::text(
            "the flow has the field k, which is not used, so it is scanned as "
            "laminar. To use ",
            acts ? description() : "it", ", ", howToUse));
    }
    else if (!isUsed && acts && name_ == "SpalartAllmaras")
    {
        warnUser(
            description()
            + " has no turbulent kinetic energy, so the flow is scanned as "
              "laminar. For the signal that eddies take away, solve it with a "
              "model that has k.");
    }
    else if (!isUsed && acts)
    {
        warnUser(mri::text(
            description(),
            " has not left both k and its dissipation, so the flow is scanned "
            "as laminar. To use it, store k and epsilon with OpenFOAM's "
            "function object turbulenceFields, and ",
            howToUse));
    }
}

} // namespace Foam
