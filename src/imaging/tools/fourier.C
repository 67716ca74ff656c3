// SPDX-License-Identifier: GPL-3.0-or-later

#include "fourier.H"

#include <fftw3.h>

#include <memory>

namespace mri
{

void transformInPlace(
    std::vector<std::complex<double>>& values, const std::array<Index, 3>& size,
    Towards direction)
{
    auto* data = reinterpret_cast<fftw_complex*>(values.data());
    const std::unique_ptr<fftw_plan_s, void (*)(fftw_plan)> plan(
        fftw_plan_dft_3d(
            size[2], size[1], size[0], data, data,
            direction == Towards::image ? FFTW_BACKWARD : FFTW_FORWARD,
            FFTW_ESTIMATE),
        fftw_destroy_plan);
    fftw_execute(plan.get());
}

} // namespace mri
