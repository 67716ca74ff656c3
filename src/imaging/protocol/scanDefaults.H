// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_scanDefaults_H
#define mri_scanDefaults_H

#include "ScanLayout.H"

namespace mri
{

// Settings that follow from the image that a scan makes.

//- The noise at which a voxel of relaxed spins with M0 = 1 has this ratio of
//  signal to noise [m^3 M0]. The scan must make an image.
double noiseForSnr(const ScanLayout& layout, double snr);

//- Lengths on the read, phase and slice axes [m]
struct TissueBox
{
    Vec3 size;
    Vec3 cellSize;
};

//- Most of the image, with cells that just resolve it; zero if there is no
//  image of a slice or slab
TissueBox tissueBoxFor(const ScanLayout& layout);

//- That box, with as many more layers of cells as hold all that the pulses
//  excite. A short pulse excites beyond its slice, and slices may be many.
TissueBox excitedTissueBoxFor(const ScanLayout& layout);

} // namespace mri

#endif
