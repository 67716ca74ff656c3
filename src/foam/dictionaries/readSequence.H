// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readSequence_H
#define blochFoam_readSequence_H

#include "Sequence.H"
#include "checkedDict.H"
#include "readPatient.H"

namespace Foam
{

//- What a sequence may take from the rest of the case
struct sequenceContext
{
    fileName caseDir;

    //- Of the flow, or zero [s]
    scalar period = 0;

    //- [T]
    scalar fieldStrength = 0;

    patientSettings patient{};
};

//- From constant/sequenceDict; the entries are in docs/dictionaries.md
mri::Sequence
readSequence(const checkedDict& dict, const sequenceContext& context);

mri::Sequence readBlocks(const checkedDict& dict);

checkedDict::choices<mri::PulseUse> pulseUses();

//- The mean time from one trigger to the next, or zero [s]
scalar readPeriod(
    const checkedDict& dict, const sequenceContext& context, bool isNeeded);

//- The entry `window` of a sinc pulse
mri::Window readWindow(const checkedDict& rf);

inline constexpr numberRange durationRange{1e-9, 1e5};
inline constexpr numberRange timeBandwidthRange{0, 200, false};
inline constexpr label maxSamples = 10'000'000;

} // namespace Foam

#endif
