// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_shorterScans_H
#define mri_shorterScans_H

#include "RawData.H"

namespace mri
{

// From a stored scan, the data of one that would have taken less time. The
// lines that are left keep their times and their spins' history.

//- Cut k-space down to that of larger voxels [m], with the same field of view.
//  An axis whose voxels are larger already stays as it is.
void enlargeVoxels(
    std::vector<ImageData>& images, ScanLayout& layout, double voxel);

//- Keep the calibration lines at the centre, and of the others every so many,
//  or a draw that makes so many times fewer in all. Returns how many times
//  fewer there are. The scan must be Cartesian, with no skipped lines.
double leaveOutLines(
    std::vector<ImageData>& images, const ScanLayout& layout,
    double acceleration, bool atRandom);

} // namespace mri

#endif
