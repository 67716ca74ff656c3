// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_background_H
#define mri_background_H

#include "StrayField.H"
#include "reconstruct.H"

namespace mri
{

// Background phase, removed as scanners do it. Removing one changes the phases
// of an image, and its velocity to match.

//- For each pair of sets in a slice and contrast, the phase that the gradients
//  predict at the centre of k-space
std::vector<StrayPhase> concomitantPhases(
    const ImageData& data, const ScanLayout& layout,
    const VelocityEncoding& encoding, const StrayField& field);

void removePhases(
    Image& image, const ImageGrid& grid, const VelocityEncoding& encoding,
    const std::vector<StrayPhase>& ofPairs);

//- Returns the bright voxels that are two or more voxels from the mesh, and so
//  clear of most of its ringing.
std::vector<std::size_t> stillVoxels(
    const Image& image, const ImageGrid& grid,
    const std::vector<double>& fluidFraction);

//- Remove the plane that best fits the phase in still voxels, which is the form
//  that eddy currents leave
void removeFittedPhase(
    Image& image, const ImageGrid& grid, const VelocityEncoding& encoding,
    const std::vector<std::size_t>& still);

//- The root mean square of the velocity in some voxels, as a share of the venc
double shareOfVenc(
    const Image& image, const VelocityEncoding& encoding,
    const std::vector<std::size_t>& voxels);

} // namespace mri

#endif
