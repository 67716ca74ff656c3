// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Relaxation_H
#define mri_Relaxation_H

#include "TermEntry.H"

namespace mri
{

//- Mz returns to M0 with the time constant T1, and m decays with T2
struct Relaxation
{
    static constexpr TermEntry entries[] = {
        {"T1", "seconds", 1e-9, 1e30, 20, {}, &Spins::T1},
        {"T2", "seconds", 1e-9, 1e30, 20, {}, &Spins::T2}};

    //- 1/T1 and 1/T2 [1/s]
    PropertyView R1;
    PropertyView R2;

    void store(const Spins& spins, const PropertyStore& put)
    {
        const auto inverse = [](double time) { return 1 / time; };
        R1 = put(spins.T1, inverse);
        R2 = put(spins.T2, inverse);
    }

    bool decaysUniformly() const { return !R1.data && !R2.data; }
};

} // namespace mri

#endif
