// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_readoutRoles_H
#define mri_readoutRoles_H

#include "PlacedReadout.H"

namespace mri
{

//- Every readout of a sequence with its kind: as the hints give it, or else the
//  labels, or else as its gradients and timing show it
std::vector<PlacedReadout> readoutsWithRoles(const Sequence& sequence);

} // namespace mri

#endif
