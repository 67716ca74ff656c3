// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_turbulenceModel_H
#define blochFoam_turbulenceModel_H

#include "caseFolder.H"

namespace Foam
{

//- What a flow case says of its own turbulence model
class turbulenceModel
{
    //- laminar, RAS or LES; empty if the case does not say
    word kind_;

    word name_;

    //- If not, OpenFOAM writes the model's first guesses and never solves them
    bool isOn_ = true;

    //- Such as "the RAS model kOmegaSST"
    std::string description() const;

public:
    explicit turbulenceModel(const caseFolder& folder);

    //- Whether the model's fields, if there are any, stand for all of the
    //  flow's turbulence
    bool isSolvedRas() const
    {
        return isOn_ && (kind_.empty() || kind_ == "RAS");
    }

    //- Warn if the scan leaves out a model that acts, or uses the fields of one
    //  that does not
    void judgeUse(bool isUsed, bool holdsEddies, bool holdsDissipation) const;
};

} // namespace Foam

#endif
