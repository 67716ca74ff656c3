// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_fourier_H
#define mri_fourier_H

#include "Vec3.H"

#include <array>
#include <complex>
#include <vector>

namespace mri
{

enum class Towards
{
    image,
    kSpace
};

//- A discrete Fourier transform with no scale. The first axis runs fastest, and
//  the centre comes first.
void transformInPlace(
    std::vector<std::complex<double>>& values, const std::array<Index, 3>& size,
    Towards direction);

} // namespace mri

#endif
