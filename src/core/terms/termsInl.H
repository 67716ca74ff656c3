// SPDX-License-Identifier: GPL-3.0-or-later

// The sum of the physical terms at a point.

//- How fast spins change with no pulse and no gradient
template<class L>
struct Rates
{
    //- Mz relaxes towards M0, and m towards zero [1/s]
    RealIn<L> longitudinal;
    RealIn<L> transverse;

    //- m turns as exp(-i frequency t) [rad/s]
    RealIn<L> frequency;
};

#define MRI_TERM_FORMULAS
#include "termList.H"
#undef MRI_TERM_FORMULAS

template<class L>
MRI_KERNEL Rates<L> ratesAt(const Terms& terms, Index i)
{
    // Adding to minus zero changes no number, so the compiler leaves it out
    Rates<L> rates{-0.0, -0.0, -0.0};
#define MRI_TERM(Name) addRates<L>(static_cast<const Name&>(terms), i, rates);
#include "termList.H"
#undef MRI_TERM
    return rates;
}
