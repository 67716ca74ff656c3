// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_mriConstants_H
#define mri_mriConstants_H

#include <limits>

namespace mri
{

constexpr double pi = 3.14159265358979323846;
constexpr double twoPi = 2 * pi;
constexpr double degree = pi / 180;

//- Gyromagnetic ratio of the proton [rad/s/T]
constexpr double gammaProton = 2.6752218744e8;

//- The same in [Hz/T]
constexpr double gammaBar = gammaProton / twoPi;

//- Times closer than this are one and the same [s]
constexpr double timeTolerance = 1e-11;

//- Stands for "no limit". Finite, since OpenFOAM traps on overflow.
constexpr double unlimited = 1e30;

} // namespace mri

#endif
