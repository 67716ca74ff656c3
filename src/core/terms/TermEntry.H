// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TermEntry_H
#define mri_TermEntry_H

#include "Spins.H"
#include "fieldViews.H"

#include <functional>
#include <optional>

namespace mri
{

//- A number of the spins that a term reads: an entry of `spins`, of each of its
//  zones and of `tissue`, and a field in 0/
struct TermEntry
{
    const char* name;
    const char* unit;

    //- The allowed values
    double least;
    double most;

    //- A larger value suggests another unit
    double usualMost;

    //- The value if the entry is absent; with none, it must be given
    std::optional<double> fallback;

    //- Where Spins keeps it; if null, in Spins::others under its name
    Property Spins::*member = nullptr;

    Property& in(Spins& spins) const
    {
        return member ? spins.*member : spins.others[name];
    }

    //- Spins that do not hold the entry have its fallback
    Property of(const Spins& spins) const
    {
        const auto found = spins.others.find(name);
        return member ? spins.*member
               : found != spins.others.end()
                   ? found->second
                   : Property{fallback.value_or(0), {}};
    }
};

//- Puts a property, with each value converted, where kernels can read it
using PropertyStore =
    std::function<PropertyView(const Property&, double (*convert)(double))>;

} // namespace mri

#endif
