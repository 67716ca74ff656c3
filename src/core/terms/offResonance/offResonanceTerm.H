// SPDX-License-Identifier: GPL-3.0-or-later

// The parts of this term, as termList.H asks for them.

#if defined(MRI_TERM_FORMULAS)
#include "offResonanceInl.H"
#elif defined(MRI_TERM)
MRI_TERM(OffResonance)
#elif defined(MRI_TERM_TESTS)
#include "offResonanceTest.H"
#else
#include "OffResonance.H"
#endif
