// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readPatient_H
#define blochFoam_readPatient_H

#include "Breathing.H"
#include "Heartbeat.H"
#include "checkedDict.H"
#include "scanGeometry.H"

#include <optional>

namespace Foam
{

//- The entry `patient` of mriProperties
struct patientSettings
{
    mri::Breathing breathing;

    //- See BreathingMixer::Wishes
    label nDepths = 0;

    //- If they have lengths of their own
    std::optional<mri::Heartbeat> beats;
};

//- The cycle is the period of the flow or else of the sequence, or zero [s]
patientSettings readPatient(
    const checkedDict& dict, const scanGeometry& geometry, scalar cycle);

} // namespace Foam

#endif
