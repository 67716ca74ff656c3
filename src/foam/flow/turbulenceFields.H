// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_turbulenceFields_H
#define blochFoam_turbulenceFields_H

#include "Flow.H"
#include "caseFields.H"
#include "meshView.H"
#include "mriSettings.H"

#include <functional>

namespace Foam
{

//- Where the fields of a turbulence model are
struct turbulenceSource
{
    //- For messages, as in "the time folder X"
    std::string place;

    //- The values in the cells; nothing if there is no such field
    std::function<std::optional<scalarField>(const word&)> scalars;
    std::function<std::optional<symmTensorField>(const word&)> tensors;
};

turbulenceSource storedTurbulence(const caseFields& fields, const word& time);

//- Give a field its eddies, and the mixing by their viscosity. Collective.
void addTurbulence(
    mri::FlowField& field, const meshView& mesh, const flowFieldNames& names,
    const turbulenceSource& source);

//- Whether a time folder holds k or R, under any of their names
bool holdsEddies(
    const caseFields& fields, const flowFieldNames& names, const word& time);

//- The same for epsilon or omega
bool holdsDissipation(
    const caseFields& fields, const flowFieldNames& names, const word& time);

} // namespace Foam

#endif
