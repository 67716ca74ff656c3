// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_OffResonance_H
#define mri_OffResonance_H

#include "TermEntry.H"
#include "mriConstants.H"

namespace mri
{

//- Spins precess at a frequency of their own beside the scanner's
struct OffResonance
{
    static constexpr TermEntry entries[] = {
        {"offResonance", "Hz", -1e7, 1e7, 1e5, 0.0, &Spins::offResonance}};

    //- [rad/s]
    PropertyView omega;

    void store(const Spins& spins, const PropertyStore& put)
    {
        omega =
            put(spins.offResonance, [](double hertz) { return twoPi * hertz; });
    }

    static bool decaysUniformly() { return true; }
};

} // namespace mri

#endif
