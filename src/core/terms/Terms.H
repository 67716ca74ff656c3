// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Terms_H
#define mri_Terms_H

#include "termList.H"

namespace mri
{

struct EndOfTerms
{
};

//- What every term holds of the spins at each point
struct Terms :
#define MRI_TERM(Name) Name,
#include "termList.H"
#undef MRI_TERM
    EndOfTerms
{
    void store(const Spins& spins, const PropertyStore& put)
    {
#define MRI_TERM(Name) Name::store(spins, put);
#include "termList.H"
#undef MRI_TERM
    }

    //- Whether the rates of decay are the same at every point
    bool decaysUniformly() const
    {
        bool uniform = true;
#define MRI_TERM(Name) uniform = uniform && Name::decaysUniformly();
#include "termList.H"
#undef MRI_TERM
        return uniform;
    }
};

inline std::vector<TermEntry> termEntries()
{
    std::vector<TermEntry> all;
#define MRI_TERM(Name)                                                         \
    all.insert(all.end(), std::begin(Name::entries), std::end(Name::entries));
#include "termList.H"
#undef MRI_TERM
    return all;
}

} // namespace mri

#endif
