// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_readAnatomy_H
#define blochFoam_readAnatomy_H

#include "Anatomy.H"
#include "Spins.H"
#include "meshView.H"
#include "mriSettings.H"

namespace Foam
{

//- Whether the entry `tissue` gives maps, and not a box
bool hasTissueMaps(const mriSettings& settings);

//- From those maps. Collective.
mri::Anatomy readAnatomy(const mriSettings& settings, const meshView& view);

//- A box about the origin, filled with uniform spins [m]
mri::Anatomy anatomyOfBox(const mri::Vec3& size, const mri::Spins& spins);

//- Give the tissue the scanner's factor on the RF field, which is known in the
//  mesh; and the fluid the map of off-resonance. Collective.
void shareFields(
    mri::Anatomy& anatomy, mri::Spins& fluid, const meshView& view);

} // namespace Foam

#endif
