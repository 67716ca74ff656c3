// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_cartesianShots_H
#define mri_cartesianShots_H

#include "GradientEcho.H"
#include "Sampling.H"

namespace mri
{

//- The shots of one Cartesian image. The sets of a line follow each other.
std::vector<Shot> cartesianShots(
    const GradientEchoSettings& settings, Index nPartitions,
    const Sampling& sampling, const FirstMoments& sets);

} // namespace mri

#endif
