// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_gradientEchoEntries_H
#define blochFoam_gradientEchoEntries_H

#include "phaseContrast.H"
#include "readSequence.H"

namespace Foam
{

// The entries of sequenceDict that several generators share

inline constexpr label maxRepeats = 1'000'000;

//- A generator's own keys, with those that all generators have
checkedDict::keyList generatorKeys(checkedDict::keyList own);

//- The same, with those of RF and gradient spoiling
checkedDict::keyList spoiledEchoKeys(checkedDict::keyList own);

//- Read all those keys. Returns the third number of `matrix`, or 1. A longer TR
//  than the usual most is asked about [s].
label readGradientEcho(
    const checkedDict& dict, mri::GradientEchoSettings& settings,
    std::size_t maxDimensions, scalar usualMostTR = 1);

//- `undersampling` and `partialFourier`
mri::Sampling readSampling(const checkedDict& dict);

//- `venc` and `encoding`
void readEncoding(
    const checkedDict& dict, mri::PhaseContrastSettings& settings);

//- `cardiacPhases` with the entries that belong to it, and `navigator`
void readCine(
    const checkedDict& dict, const sequenceContext& context,
    mri::PhaseContrastSettings& settings);

} // namespace Foam

#endif
