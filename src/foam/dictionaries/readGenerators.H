// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readGenerators_H
#define blochFoam_readGenerators_H

#include "readSequence.H"

namespace Foam
{

// The types of sequenceDict that make a whole sequence from a few entries

mri::Sequence
readFlash(const checkedDict& dict, const sequenceContext& context);
mri::Sequence
readPhaseContrast(const checkedDict& dict, const sequenceContext& context);
mri::Sequence
readTimeOfFlight(const checkedDict& dict, const sequenceContext& context);
mri::Sequence
readBalanced(const checkedDict& dict, const sequenceContext& context);
mri::Sequence
readBlackBlood(const checkedDict& dict, const sequenceContext& context);
mri::Sequence
readRadialFlow(const checkedDict& dict, const sequenceContext& context);

} // namespace Foam

#endif
