// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_patientOrder_H
#define mri_patientOrder_H

#include "VoxelOrder.H"

namespace mri
{

//- The LPS axis that a direction is nearest to
int nearestPatientAxis(const Vec3& direction);

//- The order in which a scanner stores an image on LPS axes, and so the one
//  that readers expect: with the head or the front at the top, and the
//  patient's left or back to the right. Its axes are right-handed.
VoxelOrder patientOrder(const ImageGrid& image);

} // namespace mri

#endif
