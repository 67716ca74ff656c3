// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_clinicalProtocols_H
#define mri_clinicalProtocols_H

#include "Protocol.H"
#include "blackBlood.H"
#include "flash.H"
#include "timeOfFlight.H"

namespace mri
{

// The usual clinical settings of the scans other than Cartesian phase contrast,
// fitted to a slice. Of the wishes' demands they meet TE, TR and the flip
// angle.

//- Slabs that together cover the one that is given
TimeOfFlightSettings
timeOfFlightProtocol(const ProtocolWishes& wishes, const SlicePlacement& slab);

//- A cine if the wishes have a period
PhaseContrastSettings
balancedProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice);

//- For blood with this T1 [s]
BlackBloodSettings blackBloodProtocol(
    const ProtocolWishes& wishes, const SlicePlacement& slice, double T1);

//- Frames over one period, if there is one
FlashSettings
radialFlowProtocol(const ProtocolWishes& wishes, const SlicePlacement& slice);

} // namespace mri

#endif
