// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_receiverShift_H
#define mri_receiverShift_H

#include "KSpaceGrid.H"
#include "PlacedReadout.H"

namespace mri
{

//- What the receiver takes from a sample beyond the pulses' phase, and beyond
//  what centres the image on a place [rad]
double
receiverExcess(const Acquisition& readout, Index sample, const Vec3& centre);

//- The place, on the scan's axes, on which the receiver's frequency and phase
//  centre the image [m]. Along a phase-encoded axis it may be known only up to
//  the field of view, and the nearest to the origin is then taken.
Vec3 receiverShift(const ReadoutList& imaging, const KSpaceGrid& grid);

} // namespace mri

#endif
