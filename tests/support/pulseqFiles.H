// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_pulseqFiles_H
#define blochFoam_pulseqFiles_H

#include <string>
#include <vector>

namespace support
{

//- An entry of [SHAPES], as differences with runs counted where that is shorter
//  or the format demands it
std::string
packedShape(int id, const std::vector<double>& samples, int version);

//- A Cartesian gradient echo of 16 lines of 32 samples over 32 mm, twice
//  oversampled, with a 4 mm slice, as a file of format 1.2 to 1.5 (12 to 15).
//  Each line is read twice, the second time with a venc of 0.5 m/s along z.
//  Lines run from high k to low, and there are no labels. `shift` moves the
//  slice and the image's centre by that much along z and x [m].
std::string gradientEchoFile(int version, double shift = 0);

} // namespace support

#endif
