// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_sequenceTexts_H
#define blochFoam_sequenceTexts_H

#include "Protocol.H"
#include "setupOptions.H"

namespace Foam
{

//- A protocol, with the file sequenceDict that holds it
struct chosenSequence
{
    //- Of a scan that is no Cartesian phase contrast, its settings hold only
    //  what all gradient echoes have
    mri::Protocol protocol;

    std::string text;
};

chosenSequence chooseSequence(
    const setupOptions& options, const mri::ProtocolWishes& wishes,
    const mri::SlicePlacement& slice);

} // namespace Foam

#endif
