// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readSpins_H
#define blochFoam_readSpins_H

#include "Spins.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- From the entry `spins`, its zones, and the fields in 0/. Collective.
mri::Spins readSpins(const mriSettings& settings, const meshView& mesh);

//- From a dictionary that may also have some other keys. The defaults are by
//  the entries' names.
mri::Spins readUniformSpins(
    const checkedDict& dict, const checkedDict::keyList& otherKeys,
    scalar fieldStrength, const std::map<std::string, scalar>& defaults = {});

//- The uniform spins of the entry `tissue`
mri::Spins readTissueSpins(const mriSettings& settings);

} // namespace Foam

#endif
