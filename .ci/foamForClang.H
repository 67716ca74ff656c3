// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_foamForClang_H
#define blochFoam_foamForClang_H

// clang-tidy 14 rejects OpenFOAM's deprecation macros where they stand.

#include "stdFoam.H"

#undef FOAM_DEPRECATED
#undef FOAM_DEPRECATED_FOR
#define FOAM_DEPRECATED(since)
#define FOAM_DEPRECATED_FOR(since, replacement)

#endif
