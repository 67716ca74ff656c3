// SPDX-License-Identifier: GPL-3.0-or-later

// The parts of this term, as termList.H asks for them.

#if defined(MRI_TERM_FORMULAS)
#include "relaxationInl.H"
#elif defined(MRI_TERM)
MRI_TERM(Relaxation)
#elif defined(MRI_TERM_TESTS)
#include "relaxationTest.H"
#else
#include "Relaxation.H"
#endif
